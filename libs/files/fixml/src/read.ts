import { decodeText, type ByteSource } from '#libs/files/text';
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

async function* framed(source: ByteSource): AsyncGenerator<Framed> {
  const framer = new Framer();
  for await (const text of decodeText(source)) yield framer.push(text);
  yield framer.push('', true);
}
