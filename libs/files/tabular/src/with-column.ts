import type { Place } from '#libs/base/findings';
import { cellText, partialDate } from './cells.js';
import { bareName } from './column.js';
import type { TableFormat } from './format.js';
import type { Cell } from './grid.js';
import type { Layout } from './headings.js';
import { writeCsv } from './write-table.js';
import type { XlsxCell } from './xlsx/write.js';

/** Without it, Excel takes UTF-8 for the local code page. */
const BYTE_ORDER_MARK = '\ufeff';

type TextOf = (place: Place) => string | undefined;

/** Every row under its own number, titles and gaps included, so that findings still point at the right one. */
async function* filledIn({ grid, headingRow }: Layout, heading: string, textOf: TextOf): AsyncGenerator<Cell[]> {
  const existing = headingRow.cells.findIndex((cell) => bareName(cellText(cell)) === bareName(heading));
  const index = existing < 0 ? headingRow.cells.length : existing;
  let written = 0;
  for await (const rows of grid.rows()) {
    for (const { cells, place } of rows) {
      while (++written < place.row) yield [];
      const text = place.row === headingRow.place.row ? heading : textOf(place);
      const padded = Array.from({ length: Math.max(index, cells.length) }, (_, at) => cells[at] ?? '');
      // The cells of a row that is too long move along: none is lost, and the row is still refused.
      yield text === undefined ? cells : padded.toSpliced(index, existing < 0 ? 0 : 1, text);
    }
  }
}

function keptCell(cell: Cell): XlsxCell {
  const text = cellText(cell);
  if (typeof cell === 'string') return text;
  if (cell.shownAs === 'date' && !partialDate(cell)) return { date: text };
  return text === cell.number ? { number: text } : text;
}

async function* each<Kept>(rows: AsyncIterable<Cell[]>, keep: (cell: Cell) => Kept): AsyncGenerator<Kept[]> {
  for await (const cells of rows) yield cells.map(keep);
}

export async function* withColumn(layouts: Layout[], format: TableFormat, heading: string, textOf: TextOf) {
  if (format === 'csv') {
    for (const layout of layouts)
      yield* writeCsv(each(filledIn(layout, heading, textOf), cellText), layout.grid.delimiter, BYTE_ORDER_MARK);
    return;
  }
  const { writeXlsx } = await import('./xlsx/write.js');
  yield* writeXlsx(
    layouts.map((layout) => ({
      name: layout.grid.name ?? '',
      columns: layout.headingRow.cells.map(() => ({ format: 'general', width: 16 })),
      rows: each(filledIn(layout, heading, textOf), keptCell),
    })),
  );
}
