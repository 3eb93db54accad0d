import { quoted } from '#libs/base/findings';
import { isNumeric } from './column.js';
import { dateOrder } from './dates.js';
import type { GridRow } from './grid.js';
import type { Layout } from './headings.js';
import { noteDecimalMark } from './numbers.js';
import type { Habits } from './reading.js';

const THOUSANDS = /^[-$]*\d{1,3},\d{3}(?:\.\d+)?$/;
const DECIMAL_COMMA = /^[-$]*\d+,\d+$/;

/** Whether an unquoted 1,500 or 30,50 may have fallen into two cells and pushed the rest of the row along. */
export const mayBeSplit = ({ cells }: GridRow, { grid, headings, headingRow }: Layout): boolean =>
  grid.delimiter === ',' &&
  cells.length > headingRow.cells.length &&
  headings.some(({ column, index }) => {
    const [head, tail] = [cells[index], cells[index + 1]];
    if (!isNumeric(column) || typeof head !== 'string' || typeof tail !== 'string') return false;
    const joined = `${head},${tail}`;
    return THOUSANDS.test(joined) || (column.kind === 'decimal' && DECIMAL_COMMA.test(joined));
  });

function note(row: GridRow, layout: Layout, habits: Habits): void {
  if (row.cells.length <= layout.headingRow.cells.length) habits.exactRow = true;
  else if (!mayBeSplit(row, layout)) habits.paddedRow = true;

  for (const { column, index } of layout.headings) {
    const cell = row.cells[index];
    if (!cell || typeof cell !== 'string') continue;
    if (isNumeric(column)) noteDecimalMark(cell, habits);
    const order = column.kind === 'date' && dateOrder(cell);
    if (order === 'day-first') habits.dayFirst ??= `${quoted(cell)} in row ${row.place.row}`;
    if (order === 'month-first') habits.monthFirst = true;
  }
}

/** Goes through a whole sheet, so that its last row can settle or condemn a value in its first. */
export async function surveyHabits(layout: Layout): Promise<Habits> {
  const habits: Habits = {};
  for await (const rows of layout.grid.rows())
    for (const row of rows) if (row.place.row > layout.headingRow.place.row) note(row, layout, habits);
  return habits;
}
