import { hasErrors, InputError, quoted, type Finding, type Place } from '#libs/base/findings';
import { peek, SEEMING_BYTES, seemingOf, wrongKind, type ByteSource } from '#libs/files/text';
import { cellText } from './cells.js';
import { findings } from './codes.js';
import type { Column } from './column.js';
import { openCsv } from './csv.js';
import { tableFormat, type TableFormat } from './format.js';
import { topRows, type Grid, type GridRow } from './grid.js';
import { findLayout, knownHeadings, vocabularyOf, type Layout } from './headings.js';
import { enforce, TABLE_LIMITS } from './limits.js';
import { readRows, type Row } from './rows.js';
import { withColumn } from './with-column.js';

export interface TableOptions {
  /** A column that was not declared is an error, since it may be a slip for one that was. A warning passes it over. */
  unknownColumns?: 'error' | 'warning';
  /** Prose after the last row is an error on each line. As a warning, it is passed over with one for them all. */
  footer?: 'error' | 'warning';
}

export interface Records<Key extends string = string> {
  /** About the file as a whole. Reading the rows may add to them, so take them last. */
  warnings: Finding[];
  /** From the first row at each call. Throws InputError where the file cannot be read any further. */
  rows(): AsyncIterable<Row<Key>>;
}

export interface Table<Key extends string = string> extends Records<Key> {
  format: TableFormat;
  /** The user's table in its own format, with a column added, or written anew if it is already there. */
  withColumn(heading: string, textOf: (place: Place) => string | undefined): AsyncIterable<Buffer>;
}

/** A table is kept as its bytes, never as rows: a workbook's index is at its end, and a doubt takes a second pass. */
async function collect(source: ByteSource): Promise<Uint8Array[]> {
  const chunks = [];
  let length = 0;
  for await (const chunk of source) {
    enforce('bytes', (length += chunk.length));
    chunks.push(chunk);
  }
  return chunks;
}

async function gridsOf(bytes: Uint8Array[], format: TableFormat, columns: readonly Column[]): Promise<Grid[]> {
  if (format === 'xlsx') return (await import('./xlsx/workbook.js')).openWorkbook(Buffer.concat(bytes));
  const vocabulary = vocabularyOf(columns);
  return [await openCsv(bytes, (cells) => knownHeadings(cells, vocabulary))];
}

function noHeadings(first: GridRow | undefined, columns: readonly Column[], head: Buffer): Finding {
  const other = seemingOf(head);
  if (other?.family === 'text' && other.is !== 'a CSV table')
    return findings.error('not-a-table', '', wrongKind(other, 'Give a table with headings, as .xlsx or CSV.'));
  const seen = first ? `The first row is ${quoted(first.cells.map(cellText).join(' | '))}.` : 'The file has no rows.';
  const examples = columns.slice(0, 6).map(({ key }) => key);
  const message = `No row near the top names the columns. ${seen} Add a row of headings, such as ${examples.join(', ')}.`;
  return findings.error('no-headings', '', message, first?.place);
}

function skipped({ name: sheet, hidden }: Grid): Finding {
  const why = hidden ? 'is hidden' : 'has no known headings';
  return findings.warning('sheet-skipped', '', `The sheet ${quoted(sheet)} ${why}, so it was not read.`, { sheet });
}

/**
 * Opens a CSV or xlsx file for the declared columns. Every visible sheet that has headings is read.
 * Throws InputError, with all the findings on headings, if no row could be trusted.
 */
export async function openTable<Key extends string>(
  input: ByteSource,
  columns: readonly Column<Key>[],
  { unknownColumns = 'error', footer = 'error' }: TableOptions = {},
): Promise<Table<Key>> {
  const { head, source } = await peek(input, SEEMING_BYTES);
  const bytes = await collect(source);
  const format = tableFormat(head);

  const layouts: Layout[] = [];
  const found: Finding[] = [];
  let firstRow: GridRow | undefined;
  for (const grid of await gridsOf(bytes, format, columns)) {
    const top = grid.hidden ? [] : await topRows(grid, TABLE_LIMITS.headingRows);
    const layout = findLayout(grid, top, columns, unknownColumns);
    firstRow ??= top[0];
    if (layout) layouts.push(layout);
    found.push(...(layout?.findings ?? (grid.name && (grid.hidden || top.length > 0) ? [skipped(grid)] : [])));
  }
  if (layouts.length === 0) throw new InputError(noHeadings(firstRow, columns, head), ...found);
  if (found[0] && hasErrors(found)) throw new InputError(found[0], ...found.slice(1, TABLE_LIMITS.columns));

  const ofHeadings = found.length;
  return {
    format,
    warnings: found,
    async *rows() {
      found.length = ofHeadings;
      for (const layout of layouts) yield* readRows(layout, { footer, warn: (finding) => found.push(finding) });
    },
    withColumn: (heading, textOf) => withColumn(layouts, format, heading, textOf),
  };
}
