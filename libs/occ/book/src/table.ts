import { FindingList, InputError, type Finding, type Severity } from '#libs/base/findings';
import { bareName, type Column, openRecords, type Row } from '#libs/files/tabular';
import type { ByteSource } from '#libs/files/text';
import { findings } from './codes.js';

const MOST_ROWS = 500_000;

export interface DatedTable {
  /** As given, or else as its rows say. */
  businessDate?: string;
  valid: boolean;
  findings: Finding[];
}

export function findingAt(
  row: Row,
  key: string,
  severity: Severity,
  code: keyof typeof findings.meanings,
  message: string,
): Finding {
  const { path, place } = row.locate(key);
  return findings[severity](code, path, message, place);
}

export function refuseBeyondMost(rows: number): void {
  if (rows > MOST_ROWS)
    throw new InputError(
      findings.error('table-too-long', '', `A table has at most ${MOST_ROWS} rows. Split it by member.`),
    );
}

/** Reads a table that is true of one date, which a `businessDate` column may give. Bad input gives findings. */
export async function readDated(
  source: ByteSource,
  columns: Column[],
  given: string | undefined,
  take: (row: Row, date?: string) => Finding[],
): Promise<DatedTable> {
  const found = new FindingList();
  let [businessDate, count] = [given, 0];
  try {
    const records = await openRecords(source, columns, { unknownColumns: 'warning' });
    for await (const row of records.rows()) {
      refuseBeyondMost(++count);
      const date = row.values.businessDate;
      if (date && (businessDate ??= date) !== date)
        found.add([
          findingAt(
            row,
            'businessDate',
            'error',
            'date-differs',
            `This row is of ${date}, and the table is for ${businessDate}. Give each date its own table.`,
          ),
        ]);
      found.add(take(row, businessDate));
    }
    found.add(records.warnings);
    if (!count)
      found.add([findings.error('empty-table', '', 'The table has no rows. Check that it is the right file.')]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    found.add(error.findings);
  }
  return { businessDate, valid: !found.errors, findings: found.list() };
}

/** Whether one of the first lines of a CSV file has a heading for each of these groups of columns. */
export function hasHeadings(head: Buffer, ...groups: Column[][]): boolean {
  const lines = head
    .toString('latin1', 0, 8192)
    .replaceAll('\0', '')
    .split(/\r\n?|\n/)
    .slice(0, 10);
  const names = groups.map((group) => group.flatMap(({ key, names = [] }) => [key, ...names].map(bareName)));
  return lines
    .map((line) => line.split(/[,;\t|]/).map(bareName))
    .some((cells) => names.every((group) => group.some((name) => cells.includes(name))));
}
