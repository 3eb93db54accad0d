import { counted, quoted, type Finding } from '#libs/base/findings';
import { cellText } from './cells.js';
import { findings } from './codes.js';
import { isNumeric } from './column.js';
import { isFilled, type GridRow } from './grid.js';
import type { Layout } from './headings.js';

/** Commas cut a sentence that has no quotes around it into a few cells. */
const MOST_CELLS = 4;
const FIGURE = /^ ?[-$]?\d[\d.]* ?$/;
const WORDS = /\p{L}{3}.*\s\S|\S\s.*\p{L}{3}|^\p{L}{10}/u;

const textOf = ({ cells }: Pick<GridRow, 'cells'>) => cells.filter(isFilled).map(cellText).join(' ');

/** An option's symbol, or a row that was pasted into one cell or has another delimiter. */
const isRunTogether = (text: string) =>
  /\d{6}[CP]\d/.test(text) || text.split(/[,;|\t]/).filter((part) => FIGURE.test(part)).length >= 3;

/** Words with no figure under any heading that takes one, such as the disclaimer that ends a broker's export. */
export function isProse({ cells }: GridRow, { grid, headings }: Layout): boolean {
  const first = cells.find(isFilled);
  if (grid.keyed || typeof first !== 'string' || !WORDS.test(first.slice(0, 200))) return false;
  if (cells.filter(isFilled).length > Math.min(MOST_CELLS, headings.length - 1)) return false;
  if (isRunTogether(textOf({ cells }).slice(0, 500))) return false;
  // What only looks like a row gets a finding for each of its cells, so any sign of one is enough.
  return !headings.some(({ column, index, read }) => {
    const cell = cells[index];
    if (!isFilled(cell)) return false;
    const reading = read(cell);
    if (typeof reading === 'string' && column.choices && Object.hasOwn(column.choices, reading)) return true;
    return (isNumeric(column) || column.kind === 'date') && typeof reading !== 'object';
  });
}

export const notARow = (row: GridRow): Finding =>
  findings.error('not-a-row', '', `${quoted(textOf(row))} is not a row of the table. Remove it.`, row.place);

export function textAfterTable(first: GridRow, count: number): Finding {
  const message = `Not read, as prose after the table: ${counted(count, 'line')}, from ${quoted(textOf(first))}.`;
  return findings.warning('text-after-table', '', message, first.place);
}
