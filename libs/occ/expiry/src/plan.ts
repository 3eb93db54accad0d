import { Calendar } from '#libs/base/calendar';
import { Decimal } from '#libs/base/decimal';
import { FindingList, InputError, type Finding, type Place } from '#libs/base/findings';
import { openRecords, type Row, type TableFormat } from '#libs/files/tabular';
import type { ByteSource } from '#libs/files/text';
import { writeInstructionTable } from '#libs/occ/instruction-tables';
import { findings } from './codes.js';
import { decide, type Decision, type Position } from './decide.js';
import { findingAt, POSITION_COLUMNS, readPosition } from './positions.js';
import { BOOK_DEFAULTS } from '#libs/occ/book';

export const EXPIRY_DEFAULTS = { threshold: BOOK_DEFAULTS.threshold, multiplier: '100' } as const;

/** A plan is held in memory whole. */
const MAX_POSITIONS = 200_000;

export interface PlanOptions {
  /** OCC exercises by itself from this far in the money. A decimal above zero, as is `multiplier`. */
  threshold?: string;
  /** For positions that have none. */
  multiplier?: string;
  /** For positions that have none. By default, the day on which each expires. */
  businessDate?: string;
  calendar?: Calendar;
  /** Shows up an expiry that is decades away. */
  today?: string;
}

export interface Plan {
  valid: boolean;
  threshold: string;
  /** Those without an error, in the file's order. */
  positions: (Decision & Place)[];
  totals: {
    declarations: number;
    valueGivenUp: string;
    lossTaken: string;
    /** Positions of which it is not sure what OCC will do by itself. */
    inDoubt: number;
    /** Rows left out because they are short. */
    short: number;
  };
  findings: Finding[];
}

/** Compares each position with those before it. */
function crossChecker(): (position: Position, row: Row) => Finding[] {
  const positions = new Map<string, Place>();
  const closes = new Map<string, { close: string; place: Place }>();
  const named = ({ sheet, row }: Place) => `row ${row}${sheet ? ` of sheet ${sheet}` : ''}`;
  return ({ account, instrument, close }, row) => {
    const position = JSON.stringify([account, instrument]);
    const earlier = positions.get(position);
    if (earlier) {
      const message = `This account and series are also on ${named(earlier)}. A position takes one declaration: add the rows together.`;
      return [findings.error('repeated-position', '', message, row.place)];
    }
    positions.set(position, row.place);

    const product = `${instrument.contractDate} ${instrument.symbol}`;
    const first = closes.get(product) ?? { close, place: row.place };
    closes.set(product, first);
    if (first.close === close) return [];
    const message = `The close of ${instrument.symbol} is ${close} here and ${first.close} on ${named(first.place)}. Check both.`;
    return [findingAt(row, 'close', 'warning', 'doubtful-close', message)];
  };
}

export function totalsOf(decisions: Decision[], short: number): Plan['totals'] {
  const sum = (figure: 'valueGivenUp' | 'lossTaken') =>
    decisions.reduce((total, decision) => total.plus(decision[figure]), new Decimal(0)).toString();
  const declarations = decisions.filter(({ declaration }) => declaration).length;
  const inDoubt = decisions.filter(({ doubt }) => doubt).length;
  return { declarations, valueGivenUp: sum('valueGivenUp'), lossTaken: sum('lossTaken'), inDoubt, short };
}

/** Plans a file of expiring long positions: CSV, xlsx, JSON or JSON Lines. Bad input gives findings; nothing is sent. */
export async function planExpiry(source: ByteSource, options: PlanOptions = {}): Promise<Plan> {
  const { threshold = EXPIRY_DEFAULTS.threshold, multiplier = EXPIRY_DEFAULTS.multiplier } = options;
  const defaults = { ...options, multiplier, calendar: options.calendar ?? new Calendar() };
  const found = new FindingList();
  const positions: Plan['positions'] = [];
  const crossCheck = crossChecker();
  let short = 0;
  try {
    const records = await openRecords(source, POSITION_COLUMNS);
    let count = 0;
    for await (const row of records.rows()) {
      if (++count > MAX_POSITIONS)
        throw new InputError(
          findings.error(
            'too-many-positions',
            '',
            `One plan takes at most ${MAX_POSITIONS} positions. Split the file.`,
          ),
        );
      const errorsBefore = found.errors;
      const { position, isShort, findings: own } = readPosition(row, defaults);
      if (isShort) short++;
      found.add([...own, ...(position ? crossCheck(position, row) : [])]);
      if (position && found.errors === errorsBefore) positions.push({ ...row.place, ...decide(position, threshold) });
    }
    found.add(records.warnings);
    if (count === 0)
      found.add([findings.error('no-positions', '', 'The file holds no position. Check that it is the right one.')]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    found.add(error.findings);
  }
  return {
    valid: found.errors === 0,
    threshold,
    positions,
    totals: totalsOf(positions, short),
    findings: found.list(),
  };
}

/** A valid plan's declarations, as a table that is ready to upload. */
export function declarationsFile({ valid, positions }: Plan, format: TableFormat): AsyncIterable<Buffer> {
  if (!valid) throw new Error('A plan with errors has no file: it would leave positions out.');
  const declarations = positions.flatMap(({ declaration }) => declaration ?? []);
  return writeInstructionTable(format, ['do-not-exercise', 'expiring-exercise'], declarations);
}
