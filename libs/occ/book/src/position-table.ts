import { type Finding, hasErrors, type Place } from '#libs/base/findings';
import type { Column, Row } from '#libs/files/tabular';
import type { ByteSource } from '#libs/files/text';
import { checkRow, fieldColumns, OSI_COLUMN } from '#libs/occ/instruction-tables';
import { findings } from './codes.js';
import { type BookPosition, positionKey } from './position.js';
import { type DatedTable, findingAt, hasHeadings, readDated } from './table.js';

const MOST_CONTRACTS = 999_999_999;

/** Account and series, under the headings that a table of instructions has for them. */
export const SERIES_COLUMNS: Column[] = [
  ...fieldColumns(['expiring-exercise', 'gross-position-adjustment']).filter(({ key }) =>
    /^(account\.|instrument\.|businessDate)/.test(key),
  ),
  OSI_COLUMN,
];

/** The expiry planner's, so that one file serves both. */
const ELSEWHERE: Record<string, string> = {
  close: 'Hand closes in as prices',
  wanted: 'Hand decisions in to the worksheet',
  reference: 'A position has no reference',
};

const COLUMNS: Column[] = [
  ...SERIES_COLUMNS,
  { key: 'long', names: ['Long quantity', 'Long qty', 'Position', 'Quantity', 'Qty', 'Contracts'], kind: 'integer' },
  { key: 'short', names: ['Short quantity', 'Short qty'], kind: 'integer' },
  { key: 'multiplier', kind: 'decimal' },
  { key: 'close', names: ['Underlying close', 'Closing price', 'Close price', 'Underlying price'], kind: 'text' },
  { key: 'wanted', names: ['Exercise', 'To exercise', 'Exercise quantity', 'Exercise qty'], kind: 'text' },
  { key: 'reference', kind: 'text' },
];

const keyed = (pattern: RegExp) => COLUMNS.filter(({ key }) => pattern.test(key));

/** By `long` or `short` alone: a table of instructions has a quantity too. */
export const isPositionTable = (head: Buffer): boolean =>
  hasHeadings(head, keyed(/^account\.member$/), keyed(/^instrument(\.symbol)?$/), [
    { key: 'long', names: ['short', 'Long quantity', 'Long qty', 'Position'], kind: 'integer' },
  ]);

export interface PositionTable extends DatedTable {
  /** By `positionKey`. */
  positions: Map<string, BookPosition>;
}

/** Account and series are checked as those of an instruction, so that the two always name a position alike. */
export function readSeriesRow(
  row: Row,
  businessDate: string,
): { series?: Pick<BookPosition, 'account' | 'instrument'>; findings: Finding[] } {
  const fields = Object.fromEntries(Object.entries(row.values).filter(([key]) => /^(account\.|instrument)/.test(key)));
  const asInstruction =
    row.values['instrument.kind'] === 'future'
      ? ({ type: 'gross-position-adjustment', values: { ...fields, longQuantity: '1' } } as const)
      : ({ type: 'expiring-exercise', values: { ...fields, quantity: '0' } } as const);
  const { instruction, findings: found } = checkRow(
    { ...row, values: asInstruction.values },
    { type: asInstruction.type, businessDate },
  );
  if (instruction?.type !== asInstruction.type) return { findings: found };
  return { series: { account: instruction.account, instrument: instruction.instrument }, findings: found };
}

/** Option and futures positions: CSV, xlsx, JSON or JSON Lines. `today` stands in for a date that nothing gives. */
export async function readPositionTable(
  source: ByteSource,
  given: string | undefined,
  today: string,
): Promise<PositionTable> {
  const positions = new Map<string, BookPosition>();
  const places = new Map<string, Place>();
  const unused = new Set(Object.keys(ELSEWHERE));

  function take(row: Row, date = today): Finding[] {
    const { series, findings: checked } = readSeriesRow(row, date);
    const found = [...checked, ...checkFigures(row)];
    for (const key of unused) {
      if (row.values[key] === undefined) continue;
      unused.delete(key);
      found.push(findingAt(row, key, 'warning', 'column-not-used', `This column is passed over. ${ELSEWHERE[key]}.`));
    }
    if (!series || hasErrors(found)) return found;
    const key = positionKey(series.account, series.instrument);
    const earlier = places.get(key);
    if (earlier) return [...found, givenTwice(row, earlier)];
    const { long = 0, short = 0, multiplier } = row.values;
    places.set(key, row.place);
    positions.set(key, { ...series, long: Number(long), short: Number(short), multiplier });
    return found;
  }
  return { ...(await readDated(source, COLUMNS, given, take)), positions };
}

function checkFigures(row: Row): Finding[] {
  const { long, short, multiplier } = row.values;
  const refuse = (key: string, message: string) => findingAt(row, key, 'error', 'position-not-valid', message);
  const found = Object.entries({ long, short }).flatMap(([side, given]) => {
    if (Number(given) < 0)
      return refuse(
        side,
        `${given} is below zero. Give long and short contracts in columns of their own, each without a sign.`,
      );
    return Number(given) > MOST_CONTRACTS
      ? refuse(side, `${given} is more than ${MOST_CONTRACTS} contracts. Check the column.`)
      : [];
  });
  if (long === undefined && short === undefined && !row.findings.length)
    found.push(refuse('long', 'The row gives neither long nor short contracts. Give one, if only 0.'));
  if (Number(multiplier) <= 0)
    found.push(refuse('multiplier', `A multiplier of ${multiplier} is not above zero. Most are 100.`));
  return found;
}

function givenTwice(row: Row, { sheet, row: number }: Place): Finding {
  const message = `This account and series are also on row ${number}${sheet ? ` of sheet ${sheet}` : ''}. OCC keeps one position for both: add the rows together.`;
  return findings.error('position-given-twice', '', message, row.place);
}
