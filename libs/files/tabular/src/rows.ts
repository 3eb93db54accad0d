import { quoted, type Finding, type Place } from '#libs/base/findings';
import { cellText } from './cells.js';
import { findings } from './codes.js';
import { cellPlace, columnLetters, isFilled, type GridRow } from './grid.js';
import { mayBeSplit, surveyHabits } from './habits.js';
import type { Layout } from './headings.js';
import type { Habits } from './reading.js';

export interface Row<Key extends string = string> {
  /** Canonical text: decimals as `30.5`, dates as `2027-01-15`. An empty or refused cell is left out. */
  values: Partial<Record<Key, string>>;
  /** Errors, all final: no later row changes them. */
  findings: Finding[];
  place: Place;
  /** How the user's file names a column and where this row has it, for findings of the caller's own. */
  locate(key: Key): { path: string; place: Place };
}

function rowFindings(row: GridRow, { headingRow, grid }: Layout): Finding[] {
  const found: Finding[] = [];
  if (row.hidden) {
    const message = 'This row is hidden or filtered out. Show it if it is meant, or delete it.';
    found.push(findings.error('hidden-row', '', message, row.place));
  }
  if (row.merged) {
    const message = `The merged cell ${row.merged} reaches into this row. Unmerge it, and give each row its own value.`;
    found.push(findings.error('merged-rows', '', message, row.place));
  }
  const stray = row.cells.findIndex((cell, index) => isFilled(cell) && !isFilled(headingRow.cells[index]));
  if (stray >= 0) {
    const fix = grid.delimiter
      ? `Put quotes around a value that holds ${quoted(grid.delimiter)}.`
      : 'Name or clear it.';
    const message = `${quoted(cellText(row.cells[stray]))} is in column ${columnLetters(stray)}, which has no heading. ${fix}`;
    found.push(findings.error('ragged-row', '', message, { ...row.place, column: stray + 1 }));
  }
  return found;
}

/** Undefined if the row cannot be read without the table's habits, and they are not known yet. */
function readRow(row: GridRow, layout: Layout, habits?: Habits): Row | undefined {
  const locate: Row['locate'] = (key) => {
    const heading = layout.headings.find(({ column }) => column.key === key);
    return heading
      ? { path: heading.text, place: cellPlace(layout.grid, row, heading.index) }
      : { path: key, place: row.place };
  };
  const read: Row = { values: {}, findings: rowFindings(row, layout), place: row.place, locate };

  if (read.findings.length === 0 && mayBeSplit(row, layout)) {
    if (!habits) return undefined;
    const message = 'This row has more cells than there are headings. Put quotes around a number that holds a comma.';
    if (habits.exactRow || !habits.paddedRow) read.findings.push(findings.error('ragged-row', '', message, row.place));
  }

  for (const heading of layout.headings) {
    const { key, required } = heading.column;
    const cell = row.cells[heading.index];
    if (!isFilled(cell)) {
      if (required)
        read.findings.push(
          findings.error(
            'empty-cell',
            heading.text,
            `${heading.text} is empty. Fill it in, or remove the row.`,
            locate(key).place,
          ),
        );
      continue;
    }
    let reading = heading.read(cell);
    if (typeof reading === 'function') {
      if (!habits) return undefined;
      reading = reading(habits);
    }
    if (typeof reading === 'string') read.values[key] = reading;
    else {
      const message = `${quoted(cellText(cell))} ${reading.reason}`;
      read.findings.push(findings.error(reading.code, heading.text, message, locate(key).place));
    }
  }
  return read;
}

/** The headings again, as a report prints them on each page. */
const repeatsHeadings = ({ cells }: GridRow, { headingRow }: Layout) =>
  headingRow.cells.every((cell, index) => cell === (cells[index] ?? ''));

export async function* readRows(layout: Layout): AsyncGenerator<Row> {
  // The survey is a second pass, which a table with nothing doubtful in it never pays for.
  let habits: Habits | undefined;
  for await (const rows of layout.grid.rows()) {
    for (const row of rows) {
      if (row.place.row <= layout.headingRow.place.row || repeatsHeadings(row, layout)) continue;
      let read;
      while (!(read = readRow(row, layout, habits))) habits = await surveyHabits(layout);
      yield read;
    }
  }
}
