import { quoted, suggest, type Finding, type Severity } from '#libs/base/findings';
import { cellReader, cellText } from './cells.js';
import { findings } from './codes.js';
import { bareName, isNumeric, type Column } from './column.js';
import { cellPlace, columnLetters, isFilled, type Cell, type Grid, type GridRow } from './grid.js';
import type { Reading } from './reading.js';

/** A declared column where the user's table has it. */
export interface Heading {
  index: number;
  text: string;
  column: Column;
  read: (cell: Cell) => Reading;
}

export interface Layout {
  grid: Grid;
  headingRow: GridRow;
  headings: Heading[];
  findings: Finding[];
}

/** Columns by the bare form of each name that they go by. A key outranks another column's everyday name. */
export type Vocabulary = ReadonlyMap<string, Column>;

export const vocabularyOf = (columns: readonly Column[]): Vocabulary =>
  new Map([
    ...columns.flatMap((column) => (column.names ?? []).map((name) => [bareName(name), column] as const)),
    ...columns.map((column) => [bareName(column.key), column] as const),
  ]);

const columnNamed = (cell: Cell | undefined, vocabulary: Vocabulary) =>
  typeof cell === 'string' && cell.length <= 200 ? vocabulary.get(bareName(cell)) : undefined;

export const knownHeadings = (cells: readonly Cell[], vocabulary: Vocabulary): number =>
  new Set(cells.flatMap((cell) => columnNamed(cell, vocabulary) ?? [])).size;

function describeUnknown(name: string, columns: readonly Column[]): string {
  const names = new Map(columns.flatMap(({ key, names = [] }) => [key, ...names].map((one) => [bareName(one), one])));
  const near = names.get(suggest(bareName(name), names.keys()) ?? '');
  return near ? `Did you mean ${quoted(near)}?` : 'Rename or remove it.';
}

/** Takes the row that names the most columns as the headings. Undefined if none names enough. */
export function findLayout(grid: Grid, top: GridRow[], columns: readonly Column[], unknown: Severity) {
  const vocabulary = vocabularyOf(columns);
  const scores = top.map(({ cells }) => knownHeadings(cells, vocabulary));
  const best = Math.max(0, ...scores);
  const headingRow = top[scores.indexOf(best)];
  if (!headingRow || best < Math.min(2, columns.length)) return undefined;

  const layout = layoutUnder(headingRow, grid, columns, unknown);
  layout.findings.push(...dataAbove(layout, top.slice(0, top.indexOf(headingRow))));
  return layout;
}

export function layoutUnder(headingRow: GridRow, grid: Grid, columns: readonly Column[], unknown: Severity): Layout {
  const vocabulary = vocabularyOf(columns);
  const named = (text: string, index: number) =>
    grid.keyed ? `field ${quoted(text)}` : `heading ${quoted(text)} of column ${columnLetters(index)}`;
  const layout: Layout = { grid, headingRow, headings: [], findings: [] };
  headingRow.cells.forEach((cell, index) => {
    if (!isFilled(cell)) return;
    const text = cellText(cell);
    const column = columnNamed(cell, vocabulary);
    const earlier = layout.headings.find((heading) => heading.column === column);
    const place = cellPlace(grid, headingRow, index);
    if (!column) {
      const message = `The ${named(text, index)} is not known. ${describeUnknown(text, columns)}`;
      layout.findings.push(findings[unknown]('unknown-heading', text, message, place));
    } else if (earlier) {
      const message = `The ${named(text, index)} means the same as the ${named(earlier.text, earlier.index)}. Keep one.`;
      layout.findings.push(findings.error('repeated-heading', text, message, place));
    } else layout.headings.push({ index, text, column, read: cellReader(column, grid.delimiter) });
  });
  layout.findings.push(...missingColumns(layout, columns));
  return layout;
}

const missingColumns = ({ headings, headingRow }: Layout, columns: readonly Column[]) =>
  columns
    .filter((column) => column.required && !headings.some((heading) => heading.column === column))
    .map(({ key, whenMissing = 'Add it.' }) =>
      findings.error('missing-column', key, `There is no column ${quoted(key)}. ${whenMissing}`, headingRow.place),
    );

/** Title rows are passed over, but not rows that a sort has put above the headings. */
function dataAbove({ headings }: Layout, rows: GridRow[]): Finding[] {
  const figures = headings.filter(({ column }) => isNumeric(column) || column.kind === 'date');
  const looksLikeData = ({ cells }: GridRow) => {
    const readings = figures.filter(({ index }) => isFilled(cells[index])).map((at) => at.read(cells[at.index] ?? ''));
    const readable = readings.filter((reading) => typeof reading !== 'object').length;
    return cells.filter(isFilled).length >= Math.min(3, headings.length) && readable > readings.length / 2;
  };
  const message = 'This row is above the headings but looks like data. Move it below them, or remove it.';
  return rows.filter(looksLikeData).map(({ place }) => findings.error('row-above-headings', '', message, place));
}
