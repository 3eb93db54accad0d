import { InputError } from '#libs/base/findings';
import { seemingOf, wrongKind } from '#libs/files/text';
import { findings } from './codes.js';

export type TableFormat = 'csv' | 'xlsx';

export const MEDIA_TYPES: Record<TableFormat, string> = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

/** A title such as <Internal use only> only starts like XML: nothing is closed, and no other tag follows. */
const isTitle = (head: Buffer) => /^[^<]{0,8}<[^<>=/?!]*>[^<]*$/.test(head.toString('latin1'));

/** Tells a table's format by its first bytes, and refuses what is plainly none. */
export function tableFormat(head: Buffer): TableFormat {
  const start = head.toString('hex', 0, 4);
  if (start === '504b0304' || start === '504b0506') return 'xlsx';
  const seeming = seemingOf(head);
  if (!seeming || seeming.family === 'text' || (seeming.family === 'markup' && isTitle(head))) return 'csv';
  const message = wrongKind(seeming, 'Save the table as .xlsx without a password, or as CSV.');
  throw new InputError(findings.error('not-a-table', '', message));
}
