import { InputError, type Place } from '#libs/base/findings';
import { findings } from './codes.js';

const MIB = 2 ** 20;

export const TABLE_LIMITS = {
  bytes: 128 * MIB,
  unpackedBytes: 1024 * MIB,
  /** Shared strings, styles and the list of sheets, which are held in memory. */
  workbookPartBytes: 96 * MIB,
  sharedStrings: 2_000_000,
  archiveEntries: 2000,
  sheets: 100,
  rows: 2_000_000,
  columns: 1000,
  rowCharacters: MIB,
  depth: 64,
  /** The headings are among this many rows at the top, not counting empty ones. */
  headingRows: 50,
} as const;

const UNITS: Record<Exclude<keyof typeof TABLE_LIMITS, 'headingRows'>, string> = {
  bytes: 'bytes',
  unpackedBytes: 'bytes unpacked',
  workbookPartBytes: 'bytes of shared strings or styles',
  sharedStrings: 'different texts or formats',
  archiveEntries: 'parts in the archive',
  sheets: 'sheets',
  rows: 'rows',
  columns: 'columns',
  rowCharacters: 'characters in one row',
  depth: 'levels of nesting',
};

export function enforce(limit: keyof typeof UNITS, actual: number, place?: Place): void {
  if (actual <= TABLE_LIMITS[limit]) return;
  const most = `${TABLE_LIMITS[limit].toLocaleString('en-US')} ${UNITS[limit]}`;
  const message = `The table is past the limit of ${most}. Split it, or remove what is not data.`;
  throw new InputError(findings.error('table-too-large', '', message, place));
}
