import { quoted, type Finding, type Place, type Severity } from '#libs/base/findings';
import { cellText } from './cells.js';
import { findings } from './codes.js';
import { cellPlace, columnLetters, isFilled, type GridRow } from './grid.js';
import { mayBeSplit, surveyHabits } from './habits.js';
import type { Layout } from './headings.js';
import { isProse, notARow, textAfterTable } from './prose.js';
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

function rowFindings(row: GridRow, { headingRow, headings, grid }: Layout): Finding[] {
  const found: Finding[] = [];
  if (row.hidden) {
    const message = 'This row is hidden or filtered out. Show it if it is meant, or delete it.';
    found.push(findings.error('hidden-row', '', message, row.place));
  }
  if (row.struck && headings.some(({ index }) => row.struck?.includes(index))) {
    const message = 'This row is struck out, in whole or in part. Delete it, or take the line off if it is meant.';
    found.push(findings.error('struck-out-row', '', message, row.place));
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
const repeatsHeadings = ({ cells }: GridRow, { headingRow, grid }: Layout) =>
  !grid.keyed &&
  cells.findLastIndex(isFilled) < headingRow.cells.length &&
  headingRow.cells.every((cell, index) => cell === (cells[index] ?? ''));

const proseRow = (row: GridRow): Row => ({
  values: {},
  findings: [notARow(row)],
  place: row.place,
  locate: (path) => ({ path, place: row.place }),
});

function staleFormulas({ place }: GridRow): Finding {
  const message =
    'This sheet has formulas whose saved results may be out of date, the first in this row. Open the workbook, recalculate and save it.';
  return findings.warning('stale-formulas', '', message, place);
}

function yearNotShown({ cells, place }: GridRow, { headings }: Layout): Finding | undefined {
  for (const { column, index } of headings) {
    const cell = cells[index];
    if (column.kind !== 'date' || typeof cell !== 'object' || !cell.hidesYear) continue;
    const message = `This sheet has dates that show no year, the first in this row. It is read as ${cellText(cell)}. Check the years.`;
    return findings.warning('year-not-shown', '', message, place);
  }
  return undefined;
}

/** A footer is short. More prose than this is no footer, and is not held in memory. */
const MOST_PROSE = 200;

export interface RowOptions {
  /** Hears of what concerns the sheet rather than a row. */
  warn(finding: Finding): void;
  /** As an error, each line of prose after the table is a row with one finding. */
  footer: Severity;
}

export async function* readRows(layout: Layout, options: RowOptions): AsyncGenerator<Row> {
  // The survey is a second pass, which a table with nothing doubtful in it never pays for.
  let habits: Habits | undefined;
  let isStale = false;
  let yearless: Finding | undefined;
  const prose: GridRow[] = [];
  for await (const rows of layout.grid.rows()) {
    for (const row of rows) {
      if (row.place.row <= layout.headingRow.place.row || repeatsHeadings(row, layout)) continue;
      if (isProse(row, layout)) {
        if (prose.push(row) > MOST_PROSE) yield* prose.splice(0).map(proseRow);
        continue;
      }
      if (prose.length) yield* prose.splice(0).map(proseRow);
      if (!isStale && row.stale && layout.headings.some(({ index }) => row.stale?.includes(index))) {
        isStale = true;
        options.warn(staleFormulas(row));
      }
      if (!yearless && (yearless = yearNotShown(row, layout))) options.warn(yearless);
      let read;
      while (!(read = readRow(row, layout, habits))) habits = await surveyHabits(layout);
      yield read;
    }
  }
  if (options.footer === 'error') yield* prose.map(proseRow);
  else if (prose[0]) options.warn(textAfterTable(prose[0], prose.length));
}
