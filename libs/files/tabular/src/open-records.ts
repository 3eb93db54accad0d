import { hasErrors, InputError } from '#libs/base/findings';
import { decodeWhole, limitBytes, peek, type ByteSource } from '#libs/files/text';
import type { Column } from './column.js';
import { tidy, type Grid } from './grid.js';
import { layoutUnder } from './headings.js';
import { jsonGrid } from './json.js';
import { TABLE_LIMITS } from './limits.js';
import { openTable, type Records, type TableOptions } from './open-table.js';
import { readRows, type Row, type RowOptions } from './rows.js';

/** After any byte-order mark. A table's title may start with a bracket too, as [Confidential] does. */
const JSON_START = /^[\x80-\xff\s]*(?:\{|\[(?![a-z]))/i;

/** Named values have neither prose nor formulas. */
const KEYED: RowOptions = { footer: 'error', warn() {} };

/**
 * Like `openTable`, for a file that may also be JSON or JSON Lines. There, `row` counts the records.
 * Such files are mostly other systems' exports, so a footer is by default only a warning.
 */
export async function openRecords<Key extends string>(
  input: ByteSource,
  columns: readonly Column<Key>[],
  options: TableOptions = {},
): Promise<Records<Key>> {
  const { head, source } = await peek(input, 4096);
  if (!JSON_START.test(head.toString('latin1').replaceAll('\0', '')))
    return openTable(source, columns, { footer: 'warning', ...options });

  const text = await decodeWhole(limitBytes(source, TABLE_LIMITS.bytes));
  const json = jsonGrid(text);
  const layout = json && layoutUnder(json.headingRow, json.grid, columns, options.unknownColumns ?? 'error');
  const [first, ...others] = (layout?.findings ?? []).map(({ row, ...finding }) => finding);
  if (first && hasErrors([first, ...others])) throw new InputError(first, ...others);
  return {
    warnings: first ? [first, ...others] : [],
    async *rows() {
      if (layout) yield* readRows(layout, KEYED);
    },
  };
}

/** What a person has typed into a form, by the columns' keys, read as the one row of a table. */
export async function readTyped(typed: Record<string, string>, columns: readonly Column[]): Promise<Row> {
  const row = { cells: Object.values(typed).map(tidy), place: { row: 1 } };
  const grid: Grid = { keyed: true, delimiter: ',', rows: () => [[row]] };
  const layout = layoutUnder({ cells: Object.keys(typed), place: { row: 0 } }, grid, columns, 'error');
  const read = (await readRows(layout, KEYED).next()).value as Row;
  return { ...read, findings: [...layout.findings, ...read.findings] };
}
