import { InputError } from '#libs/base/findings';
import { decodeText, peek, SEEMING_BYTES, seemingOf, wrongKind, type ByteSource } from '#libs/files/text';
import { findings } from './codes.js';
import type { Envelope, FixmlMessage } from './element.js';
import { Framer, type Framed } from './framer.js';
import { parseElements } from './parse.js';

/**
 * A file's messages in bounded chunks, whatever its layout: batches, bare messages, or documents joined end to end.
 * `onEnvelope` hears of each `Batch` and `FIXML` once it has closed and its messages have been yielded.
 * Malformed XML throws InputError, possibly after earlier chunks: act on nothing until the end is reached.
 */
export async function* readFixml(
  source: ByteSource,
  onEnvelope?: (envelope: Envelope) => void,
): AsyncGenerator<FixmlMessage[]> {
  for await (const { frames, closed } of framed(source)) {
    const messages = parseElements(frames).map(([{ raw, line, column, batch }, element]) => ({
      element,
      raw,
      line,
      column,
      batch,
    }));
    if (messages.length) yield messages;
    for (const envelope of closed) onEnvelope?.(envelope);
  }
}

/** `readFixml` takes any XML. This refuses a file of another kind, which would pass for messages that are not known. */
export async function requireFixml(input: ByteSource): Promise<ByteSource> {
  const { head, source } = await peek(input, SEEMING_BYTES);
  const seeming = seemingOf(head);
  // A file cut off and filled with NULs is left to the framer, which says where.
  if (!seeming || seeming.family === 'fixml' || seeming.is === 'binary') return source;
  await source[Symbol.asyncIterator]().return?.();
  const code = seeming.family === 'markup' ? 'not-fixml' : 'malformed-xml';
  const wanted =
    "Give OCC's reports as the FIXML that it sent, and a table of your own as .xlsx or CSV where one is taken.";
  throw new InputError(findings.error(code, '', wrongKind(seeming, wanted), { line: 1, column: 1 }));
}

async function* framed(source: ByteSource): AsyncGenerator<Framed> {
  const framer = new Framer();
  for await (const text of decodeText(source)) yield framer.push(text);
  yield framer.push('', true);
}
