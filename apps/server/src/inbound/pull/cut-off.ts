import { InputError } from '#libs/base/findings';
import { readFixml } from '#libs/files/fixml';
import { unpack } from '#libs/files/text';
import type { SpooledFile } from '../../platform/archive/spooled-file.js';

const TAIL_BYTES = 256;
const CLOSING_TAG = /<\/([\w.-]+:)?FIXML\s*>\s*$/;
const ENDED_EARLY = ['truncated-xml', 'unreadable-archive'];

/** Whether XML or an archive ends too soon, as it does while a slow writer pauses. A proper ending spares the parsing. */
export async function isCutOff(file: SpooledFile, isXml: boolean): Promise<boolean> {
  try {
    if ((await hasClosingTag(file)) || !isXml) return false;
    for await (const { source } of unpack(file.read())) {
      const messages = readFixml(source);
      while (!(await messages.next()).done);
    }
    return false;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.findings.some(({ code }) => ENDED_EARLY.includes(code));
  }
}

async function hasClosingTag(file: SpooledFile): Promise<boolean> {
  let tail = Buffer.alloc(0);
  for await (const { source } of unpack(file.read())) {
    for await (const bytes of source) tail = Buffer.concat([tail, bytes.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
  }
  // Without its NULs, UTF-16 reads as ASCII.
  return CLOSING_TAG.test(tail.toString('latin1').replaceAll('\0', ''));
}
