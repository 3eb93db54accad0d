import { InputError } from '#libs/base/findings';
import { peek, type ByteSource } from '#libs/files/text';
import { findings } from './codes.js';
import type { CheckOptions } from './declare/declaration.js';
import { readFixmlInstructions } from './fixml/read-file.js';
import { readJsonInstructions } from './json/read-file.js';
import type { VerdictChunk } from './verdict.js';

/** How much of a file `notationOf` wants to see. */
export const HEAD_BYTES = 65_536;

/** White space, byte-order marks, and the zero bytes of UTF-16. */
const LEADING_BYTES = Buffer.from('20090d0aefbbbffffe00', 'hex');

/** Tells FIXML and JSON by their first character. A blank file counts as JSON, with nothing in it. */
export function notationOf(head: Uint8Array): 'fixml' | 'json' | undefined {
  const first = String.fromCharCode(head.find((byte) => !LEADING_BYTES.includes(byte)) ?? 0x7b);
  if (first === '<') return 'fixml';
  return '{['.includes(first) ? 'json' : undefined;
}

/**
 * A verdict on each instruction of a FIXML, JSON or JSON Lines file, in bounded chunks. Unreadable input throws
 * InputError, and file findings come last: act on nothing until the end is reached.
 */
export async function* readInstructions(input: ByteSource, options: CheckOptions = {}): AsyncGenerator<VerdictChunk> {
  const { head, source } = await peek(input, HEAD_BYTES);
  const notation = notationOf(head);
  if (!notation) {
    await source[Symbol.asyncIterator]().return?.();
    const message = 'The file is neither FIXML, which begins with "<", nor JSON, which begins with "{" or "[".';
    throw new InputError(findings.error('unknown-format', '', message, { line: 1, column: 1 }));
  }
  let isEmpty = true;
  for await (const chunk of (notation === 'fixml' ? readFixmlInstructions : readJsonInstructions)(source, options)) {
    isEmpty &&= !chunk.verdicts.length;
    yield chunk;
  }
  if (isEmpty) {
    const message = 'The file holds no instruction. Check that it is the right file, and complete.';
    yield { verdicts: [], fileFindings: [findings.error('no-instructions', '', message)] };
  }
}
