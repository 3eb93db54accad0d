import { decodeText, peek, type ByteSource } from '#libs/files/text';
import { findings } from '../codes.js';
import type { FillEntry } from '../report.js';
import { FieldError } from '../values.js';
import { FixFields } from './fields.js';
import { unframe } from './frame.js';
import { reportOf } from './reports.js';
import { splitLog } from './split.js';

const PIECE_BYTES = 2 ** 16;

/** Streams the fills, restatements, busts and corrections of a FIX log. A bad message is a finding; the rest go on. */
export async function* readFixLog(source: ByteSource): AsyncGenerator<FillEntry, void> {
  for await (const piece of splitLog(wireText(source))) {
    for (const body of unframe(piece)) {
      const entry = typeof body === 'string' ? entryOf(body, piece.line) : { finding: body };
      if (entry) yield entry;
    }
  }
}

/**
 * One character for each byte. Length and checksum count bytes, and a byte that is no text must cost one message,
 * not the log. Only a log that an editor saved as UTF-16 is decoded.
 */
async function* wireText(input: ByteSource): AsyncGenerator<string> {
  const { head, source } = await peek(input, 4);
  const wide = /^(\xff\xfe|\xfe\xff|(\0[^\0]){2}|([^\0]\0){2})/.test(head.toString('latin1'));
  for await (const chunk of wide ? decodeText(source) : source) {
    const bytes =
      typeof chunk === 'string' ? Buffer.from(chunk) : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.toString('latin1', at, at + PIECE_BYTES);
  }
}

function entryOf(body: string, line: number): FillEntry | undefined {
  try {
    const report = reportOf(new FixFields(body));
    return report && { report, line };
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const message = `${error.message}. The message is set aside: ask the exchange for it again.`;
    return { finding: findings.error('fix-field', error.field, message, { line }) };
  }
}
