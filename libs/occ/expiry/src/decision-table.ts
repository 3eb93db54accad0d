import { type Finding, FindingList, InputError, type Place } from '#libs/base/findings';
import { type Column, openRecords } from '#libs/files/tabular';
import type { ByteSource } from '#libs/files/text';
import { type BookPosition, readSeriesRow, refuseBeyondMost, SERIES_COLUMNS } from '#libs/occ/book';
import type { Wish } from './line.js';
import { RECORD_COLUMNS } from './record-columns.js';

export const WANTED_COLUMN: Column = {
  key: 'wanted',
  names: ['Exercise', 'To exercise', 'Exercise quantity', 'Exercise qty'],
  kind: 'integer',
  choices: { all: [], none: [] },
};

const READ = [...SERIES_COLUMNS, { ...WANTED_COLUMN, required: true }];

const COLUMNS: Column[] = [
  ...READ,
  ...RECORD_COLUMNS.filter(({ key }) => !READ.some((read) => read.key === key)).map(({ key }) => ({
    key,
    kind: 'text' as const,
  })),
];

export interface TabledDecision extends Pick<BookPosition, 'account' | 'instrument'> {
  wish: Wish;
  place: Place;
}

/** Account, series and `wanted`. Other columns are passed over, so the worksheet's own export serves. */
export async function readDecisionTable(
  source: ByteSource,
  date: string,
): Promise<{ decisions: TabledDecision[]; blank: number; findings: Finding[] }> {
  const found = new FindingList();
  const decisions: TabledDecision[] = [];
  let blank = 0;
  try {
    const records = await openRecords(source, COLUMNS, { unknownColumns: 'warning' });
    for await (const row of records.rows()) {
      refuseBeyondMost(decisions.length + blank + 1);
      const { wanted } = row.values;
      if (wanted === undefined && row.findings.every(({ code }) => code === 'empty-cell')) {
        blank++;
        continue;
      }
      const { series, findings } = readSeriesRow(row, date);
      found.add(findings);
      if (series)
        decisions.push({
          ...series,
          wish: wanted === 'all' || wanted === 'none' ? wanted : Number(wanted),
          place: row.place,
        });
    }
    found.add(records.warnings);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    found.add(error.findings);
  }
  return { decisions, blank, findings: found.list() };
}
