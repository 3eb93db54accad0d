import type { Finding } from '#libs/base/findings';
import type { ByteSource } from '#libs/files/text';
import { findings } from '../codes.js';
import { isKnownType } from './layouts.js';

export interface Frame {
  /** From the start of the capture. */
  offset: number;
  type: number;
  /** The whole message, header included. */
  bytes: Buffer;
}

const START = Buffer.from([0xb0, 0xe3]);
const HEADER_LENGTH = 12;
/** The longest message, and the header after it that shows whether it ends where it says. */
const LOOKAHEAD = START.length + 0xffff + HEADER_LENGTH;

/** The bytes of the message that starts at `at`, as its header gives them; zero if no header is there. */
export function lengthAt(bytes: Buffer, at: number): number {
  if (at + HEADER_LENGTH > bytes.length || bytes[at] !== START[0] || bytes[at + 1] !== START[1]) return 0;
  const length = START.length + bytes.readUInt16LE(at + 2);
  return length < HEADER_LENGTH ? 0 : length;
}

/** Any price or id can hold the two start bytes, so a header found by searching must also be of a known type. */
export function findHeader(bytes: Buffer, from: number, before: number): number | undefined {
  const range = bytes.subarray(0, before + 1);
  for (let at = range.indexOf(START, from); at >= 0; at = range.indexOf(START, at + 1)) {
    if (lengthAt(bytes, at) && isKnownType(bytes.readUInt16LE(at + 4))) return at;
  }
  return undefined;
}

/** BOE has no checksum. A message is whole if another follows it, or at least none starts inside it. */
function wholeLengthAt(bytes: Buffer, at: number): number {
  const length = lengthAt(bytes, at);
  const end = at + length;
  if (!length || end > bytes.length) return 0;
  const followed = end === bytes.length || lengthAt(bytes, end) > 0;
  return followed || findHeader(bytes, at + 1, end) === undefined ? length : 0;
}

/** Cuts a capture into messages, with one finding for each stretch of bytes that is none. */
export async function* splitCapture(chunks: ByteSource): AsyncGenerator<Frame | Finding> {
  let position = 0;
  let damagedFrom: number | undefined;
  for await (const { bytes, offset, limit } of windows(chunks, () => position)) {
    let at = 0;
    while (at < limit) {
      if (damagedFrom !== undefined) at = findHeader(bytes, at, limit) ?? limit;
      if (at === limit) break;
      const length = wholeLengthAt(bytes, at);
      if (length) {
        if (damagedFrom !== undefined) yield damaged(damagedFrom, offset + at);
        damagedFrom = undefined;
        yield { offset: offset + at, type: bytes.readUInt16LE(at + 4), bytes: bytes.subarray(at, at + length) };
      } else damagedFrom ??= offset + at;
      at += length || 1;
    }
    position = offset + at;
  }
  if (damagedFrom !== undefined) yield damaged(damagedFrom, position);
}

/** The capture from `position()` on, a stretch at a time. Whatever starts before `limit` can be judged from `bytes`. */
async function* windows(chunks: ByteSource, position: () => number) {
  let held: Uint8Array[] = [];
  let received = 0;
  for await (const chunk of chunks) {
    held.push(chunk);
    received += chunk.length;
    const offset = position();
    if (received - offset < 2 * LOOKAHEAD) continue;
    const bytes = Buffer.concat(held);
    yield { bytes, offset, limit: bytes.length - LOOKAHEAD };
    held = [bytes.subarray(position() - offset)];
  }
  const bytes = Buffer.concat(held);
  yield { bytes, offset: position(), limit: bytes.length };
}

const damaged = (from: number, to: number): Finding =>
  findings.error(
    'boe-framing',
    `byte ${from}`,
    `The ${to - from} bytes from byte ${from} are no whole message: one starts with B0 E3 and is as long as it says. ` +
      'They are set aside, and may have held a fill: capture the session again, as binary and without packet headers.',
  );
