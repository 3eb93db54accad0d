import { counted, InputError, type Finding } from '#libs/base/findings';
import { peek, seemingOf, type ByteSource } from '#libs/files/text';
import { readBoeCapture } from './boe/capture.js';
import { findHeader, lengthAt } from './boe/frames.js';
import { findings } from './codes.js';
import { readFixLog } from './fix/log.js';
import { MESSAGE_START } from './fix/split.js';
import type { OnPassedOver } from './passed-over.js';
import type { FillEntry } from './report.js';

/** Enough to see past an engine's opening remarks. */
const FILLS_HEAD_LENGTH = 65_536;

const FIX_MESSAGE = new RegExp(String.raw`${MESSAGE_START}\d+\1`);

/** Which kind of fills file starts with these bytes, if either. */
export function fillsFormat(head: Uint8Array): 'fix' | 'boe' | undefined {
  const bytes = Buffer.from(head.subarray(0, FILLS_HEAD_LENGTH));
  if (lengthAt(bytes, 0)) return 'boe';
  // Without its NULs, ASCII saved as UTF-16 or UTF-32 is ASCII.
  if (FIX_MESSAGE.test(bytes.toString('latin1').replaceAll('\0', ''))) return 'fix';
  // A capture can start in the middle of a message.
  const first = findHeader(bytes, 0, bytes.length);
  return first !== undefined && lengthAt(bytes, first + lengthAt(bytes, first)) ? 'boe' : undefined;
}

/** Streams a FIX log or a BOE capture, told apart by content. Throws an `InputError` for anything else. */
export async function* readFills(source: ByteSource, onPassedOver?: OnPassedOver): AsyncGenerator<FillEntry, void> {
  const { head, source: whole } = await peek(source, FILLS_HEAD_LENGTH);
  const format = fillsFormat(head);
  if (!format) {
    await whole[Symbol.asyncIterator]().return?.();
    throw new InputError(wrongFormat(head));
  }
  let [entries, passedOver] = [0, 0];
  const reader = format === 'fix' ? readFixLog : readBoeCapture;
  const count: OnPassedOver = (reason) => {
    if (reason !== 'line-without-message') passedOver++;
    onPassedOver?.(reason);
  };
  for await (const entry of reader(whole, count)) {
    entries++;
    yield entry;
  }
  if (entries > 0) return;
  const message = `There is no fill among its ${counted(passedOver, 'message')}. If there were trades, check that this is the drop copy, or holds what the exchange sent.`;
  yield { finding: findings.warning('no-fills', '', message) };
}

function wrongFormat(head: Buffer): Finding {
  const seeming = seemingOf(head);
  const message =
    `The file holds no FIX message (8=FIX.4.2) and no BOE message (B0 E3) near its start. ` +
    (seeming ? `It seems to be ${seeming.is}. ` : '') +
    'Hand in a FIX drop-copy log or a BOE version 3 capture.';
  return findings.error('fills-format', '', message);
}
