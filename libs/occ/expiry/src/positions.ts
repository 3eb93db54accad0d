import type { Calendar } from '#libs/base/calendar';
import { hasErrors, type Finding, type Severity } from '#libs/base/findings';
import type { Column, Row } from '#libs/files/tabular';
import { checkRow, fieldColumns, OSI_COLUMN } from '#libs/occ/instruction-tables';
import { parseOsi } from '#libs/occ/instructions';
import { findings } from './codes.js';
import type { Position } from './decide.js';

/** The seven digits that a declaration's quantity has. */
const MOST_CONTRACTS = 9_999_999;

export const POSITION_COLUMNS: Column[] = [
  ...fieldColumns(['expiring-exercise']).filter(({ key }) => key !== 'quantity' && key !== 'all'),
  OSI_COLUMN,
  {
    key: 'long',
    names: ['Long quantity', 'Position', 'Quantity', 'Qty', 'Contracts'],
    kind: 'integer',
    required: true,
  },
  {
    key: 'close',
    names: ['Underlying close', 'Closing price', 'Close price', 'Underlying price'],
    kind: 'decimal',
    required: true,
  },
  {
    key: 'wanted',
    names: ['Exercise', 'To exercise', 'Exercise quantity', 'Exercise qty'],
    kind: 'integer',
    choices: { all: [], none: [] },
  },
  { key: 'multiplier', kind: 'decimal' },
];

export interface Defaults {
  businessDate?: string;
  multiplier: string;
  calendar: Calendar;
}

export function findingAt(
  row: Row,
  key: string,
  severity: Severity,
  code: keyof typeof findings.meanings,
  message: string,
) {
  const { path, place } = row.locate(key);
  return findings[severity](code, path, message, place);
}

function figureFindings(row: Row): Finding[] {
  const { long, close, wanted, multiplier } = row.values;
  const found: Finding[] = [];
  const invalid = (key: string, message: string) =>
    found.push(findingAt(row, key, 'error', 'invalid-position', message));
  if (Number(long) < 0 || Number(long) > MOST_CONTRACTS)
    invalid(
      'long',
      `${long} is no long position. Give 0 to ${MOST_CONTRACTS} contracts, and leave short positions out.`,
    );
  if (Number(close) < 0) invalid('close', `A close of ${close} is below zero. Give the underlying's closing price.`);
  if (Number(multiplier) <= 0) invalid('multiplier', `A multiplier of ${multiplier} is not above zero. Most are 100.`);
  if (Number(wanted) < 0 || Number(wanted) > Number(long)) {
    const message = `${wanted} cannot be exercised from a position of ${long}. Give a number up to that, "all" or "none".`;
    found.push(findingAt(row, 'wanted', 'error', 'exercise-exceeds-position', message));
  }
  if (close === '0')
    found.push(
      findingAt(row, 'close', 'warning', 'doubtful-close', 'The close is 0. Check that it is a price, not a gap.'),
    );
  return found;
}

/** A series dated on a closed day is declared on the last open day before it. */
const expiryDay = (contractDate: string, calendar: Calendar) =>
  calendar.isOpen(contractDate) ? contractDate : calendar.previous(contractDate);

/** Account and series are checked as those of a declaration, so that what the planner writes is valid. */
export function readPosition(row: Row, defaults: Defaults): { position?: Position; findings: Finding[] } {
  const { long, close, wanted, multiplier = defaults.multiplier, ...fields } = row.values;
  const contractDate =
    fields['instrument.contractDate'] ?? parseOsi(fields.instrument?.replace(/\s/g, ' ') ?? '')?.contractDate;
  const expiry = contractDate && expiryDay(contractDate, defaults.calendar);
  const options = { type: 'expiring-exercise', businessDate: defaults.businessDate ?? expiry } as const;
  const { instruction, findings: checked } = checkRow({ ...row, values: { ...fields, quantity: '0' } }, options);
  // Without a contract date there is no business date either, and one finding says enough.
  const found = [...checked.filter(({ path }) => expiry || path !== 'businessDate'), ...figureFindings(row)];
  if (instruction?.type !== options.type || !close || hasErrors(found)) return { findings: found };

  const { businessDate, reference, account, instrument } = instruction;
  if (businessDate !== expiry) {
    const message = `The series expires on ${expiry}, not on business date ${businessDate}. A DNED or EED is for the day of expiry.`;
    found.push(findingAt(row, 'businessDate', 'warning', 'not-expiring', message));
  }
  const contracts = wanted === 'all' ? long : wanted === 'none' ? '0' : wanted;
  const figures = { long: Number(long), close, wanted: contracts ? Number(contracts) : undefined, multiplier };
  return { position: { businessDate, reference, account, instrument, ...figures }, findings: found };
}
