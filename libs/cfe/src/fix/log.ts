import { quoted } from '#libs/base/findings';
import { decodeText, peek, type ByteSource } from '#libs/files/text';
import { findings } from '../codes.js';
import type { OnPassedOver, PassedOver } from '../passed-over.js';
import type { FillEntry } from '../report.js';
import { FieldError, TEXT } from '../values.js';
import { FixFields } from './fields.js';
import { unframe } from './frame.js';
import { reportOf } from './reports.js';
import { splitLog, type Piece } from './split.js';

const PIECE_BYTES = 2 ** 16;
const TRADED = /\b(?:Last(?:Shares|Qty)["')]? ?[=:]|32(?:\)? ?=|["'] ?:)) ?["']?[1-9]/;
const REPORTED = /\b(?:MsgType|ExecType|(?:35|150)(?:\)? ?=|["'] ?:))/;

/** Streams the fills, restatements, busts and corrections of a FIX log. A bad message is a finding; the rest go on. */
export async function* readFixLog(source: ByteSource, onPassedOver?: OnPassedOver): AsyncGenerator<FillEntry, void> {
  // A time stamp is a piece of its own, so a line is judged once the next has begun.
  let last = { line: 0, text: '', isAccounted: true };
  for await (const piece of splitLog(wireText(source))) {
    if (piece.line !== last.line) {
      if (!last.isAccounted) yield* withoutMessage(last, onPassedOver);
      last = { ...piece, isAccounted: !piece.text.trim() };
    }
    for (const body of unframe(piece)) {
      last.isAccounted = true;
      const entry = typeof body === 'string' ? entryOf(body, piece.line) : { finding: body };
      if (typeof entry === 'string') onPassedOver?.(entry);
      else yield entry;
    }
  }
  if (!last.isAccounted) yield* withoutMessage(last, onPassedOver);
}

/** A line that spells a trade out in another way, such as JSON by tag, may be its only report. */
function* withoutMessage({ text, line }: Piece, onPassedOver?: OnPassedOver): Generator<FillEntry, void> {
  const plain = text.replace(/\\u003d|%3D|&#61;/gi, '=').replace(/%01|%7C|\\u0001/gi, '|');
  if (!TRADED.test(plain) || !REPORTED.test(plain)) return onPassedOver?.('line-without-message');
  const message = `${quoted(text)} seems to report a trade, but is no FIX message, so it is passed over. Check that the fill has a report of its own.`;
  yield { finding: findings.warning('fix-passed-over', 'LastShares (32)', message, { line }) };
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

function entryOf(body: string, line: number): FillEntry | PassedOver {
  try {
    const fields = new FixFields(body);
    const report = reportOf(fields);
    return report ? { report, line } : passOver(fields, line);
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const message = `${error.message}. The message is set aside: ask the exchange for it again.`;
    return { finding: findings.error('fix-field', error.field, message, { line }) };
  }
}

/** Never in silence where a message has a traded quantity. */
function passOver(fields: FixFields, line: number): FillEntry | PassedOver {
  const type = fields.required('MsgType', TEXT);
  const quantity = fields.optional('LastShares', TEXT) ?? '0';
  if (Number(quantity) === 0)
    return /^[0-5A]$/.test(type) ? 'session-message' : /^[89DFG]$/.test(type) ? 'order-message' : 'other-message';
  const what =
    type === '8'
      ? `ExecType (150) ${fields.required('ExecType', TEXT)} with ExecTransType (20) ${fields.optional('ExecTransType', TEXT) ?? '0'}`
      : `MsgType (35) ${type}`;
  const message = `LastShares (32) is ${quantity}, but ${what} is no fill, so it is passed over. Check that the fill has a report of its own.`;
  return { finding: findings.warning('fix-passed-over', 'LastShares (32)', message, { line }) };
}
