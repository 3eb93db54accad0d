import { InputError } from '#libs/base/findings';
import { findings } from './codes.js';

export type TableFormat = 'csv' | 'xlsx';

export const MEDIA_TYPES: Record<TableFormat, string> = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

const BINARIES = {
  d0cf11e0: 'an old .xls workbook, or one with a password',
  '25504446': 'a PDF document',
  '1f8b': 'packed with gzip',
  '89504e47': 'an image',
  ffd8ff: 'an image',
};

/** Tells a table's format by its first bytes, and refuses what is plainly none. */
export function tableFormat(head: Buffer): TableFormat {
  const start = head.toString('hex', 0, 4);
  if (start === '504b0304' || start === '504b0506') return 'xlsx';
  // No encoding of text has four NULs in a row.
  const other = head.includes('\0\0\0\0') ? 'binary' : undefined;
  const binary = Object.entries(BINARIES).find(([mark]) => start.startsWith(mark))?.[1] ?? other;
  if (!binary) return 'csv';
  const message = `The file is ${binary}. Save the table as .xlsx without a password, or as CSV.`;
  throw new InputError(findings.error('not-a-table', '', message));
}
