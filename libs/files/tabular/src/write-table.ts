import { isNumeric, type Column } from './column.js';
import type { TableFormat } from './format.js';
import { csvLine } from './write-csv.js';
import type { XlsxCell } from './xlsx/write.js';

type Many<Item> = Iterable<Item> | AsyncIterable<Item>;

export async function* writeCsv(
  rows: Many<readonly string[]>,
  delimiter?: string,
  mark = '',
): AsyncGenerator<Buffer, void> {
  let text = mark;
  for await (const cells of rows) {
    text += csvLine(cells, delimiter);
    if (text.length < 2 ** 16) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

function typedCell(value: string, column: Column): XlsxCell {
  if (value && isNumeric(column)) return { number: value };
  return value && column.kind === 'date' ? { date: value } : value;
}

const formatOf = (column: Column) => (column.kind === 'date' ? 'date' : isNumeric(column) ? 'general' : 'text');

/** Rows of canonical values under their keys, as a file that `openTable` reads back the same. */
export async function* writeTable<Key extends string>(
  format: TableFormat,
  columns: readonly Column<Key>[],
  rows: Many<Partial<Record<Key, string>>>,
  sheet = 'Sheet1',
): AsyncGenerator<Buffer> {
  async function* cells<Cell>(heading: (key: Key) => Cell, cell: (value: string, column: Column) => Cell) {
    yield columns.map(({ key }) => heading(key));
    for await (const row of rows) yield columns.map((column) => cell(row[column.key] ?? '', column));
  }
  if (format === 'csv') return yield* writeCsv(cells(String, String));

  const { writeXlsx } = await import('./xlsx/write.js');
  yield* writeXlsx([
    {
      name: sheet,
      columns: columns.map((column) => ({ format: formatOf(column), width: Math.max(12, column.key.length + 2) })),
      rows: cells<XlsxCell>((heading) => ({ heading }), typedCell),
    },
  ]);
}
