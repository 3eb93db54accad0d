import type { Calendar } from '#libs/base/calendar';
import { hasErrors, type Finding, type Severity } from '#libs/base/findings';
import type { Column, Row } from '#libs/files/tabular';
import { checkRow, contractDateOf, fieldColumns, OSI_COLUMN } from '#libs/occ/instruction-tables';
import type { Instrument } from '#libs/occ/instructions';
import { findings } from './codes.js';
import type { Position } from './decide.js';
import { doubtAbout } from './doubts.js';
import { expiryDay } from '#libs/occ/book';
import { WANTED_COLUMN } from './decision-table.js';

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
  WANTED_COLUMN,
  { key: 'multiplier', kind: 'decimal' },
];

export interface Defaults {
  businessDate?: string;
  multiplier: string;
  calendar: Calendar;
  today?: string;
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
  if (Number(long) > MOST_CONTRACTS)
    invalid('long', `${long} is more than the ${MOST_CONTRACTS} contracts that a declaration can name.`);
  if (Number(close) < 0) invalid('close', `A close of ${close} is below zero. Give the underlying's closing price.`);
  if (Number(multiplier) <= 0) invalid('multiplier', `A multiplier of ${multiplier} is not above zero. Most are 100.`);
  if (Number(wanted) < 0 || Number(wanted) > Math.max(0, Number(long)) || (wanted === 'all' && Number(long) < 0)) {
    const message =
      Number(long) < 0
        ? `A position of ${long} is short, and only its holder can exercise it. Clear this, or correct the sign.`
        : `${wanted} cannot be exercised from a position of ${long}. Give a number up to that, "all" or "none".`;
    found.push(findingAt(row, 'wanted', 'error', 'exercise-exceeds-position', message));
  }
  return found;
}

function doubtFindings(row: Row, instrument: Instrument, close: string): Finding[] {
  const doubt = doubtAbout(instrument, close);
  if (doubt === 'adjusted-contract') {
    const effect = row.values.wanted
      ? 'The plan declares what is wanted, which holds either way.'
      : 'Look up its deliverable, and say how many are wanted.';
    const message = `${instrument.symbol} is an adjusted contract, which may deliver something other than 100 shares. Whether it is in the money is not known. ${effect}`;
    return [findingAt(row, row.values.instrument ? 'instrument' : 'instrument.symbol', 'warning', doubt, message)];
  }
  const message =
    close === '0'
      ? 'The close is 0. Check that it is a price, not a gap.'
      : `A close of ${close} is far from the strike of ${instrument.strike}. Check that it is the underlying's price in dollars, not the option's own.`;
  return doubt ? [findingAt(row, 'close', 'warning', doubt, message)] : [];
}

/** Account and series are checked as those of a declaration, so that what the planner writes is valid. */
export function readPosition(
  row: Row,
  defaults: Defaults,
): { position?: Position; isShort?: true; findings: Finding[] } {
  const { long, close, wanted, multiplier = defaults.multiplier, ...fields } = row.values;
  const contractDate = contractDateOf(row);
  const expiry = contractDate && expiryDay(contractDate, defaults.calendar);
  const { calendar, today } = defaults;
  const options = {
    type: 'expiring-exercise',
    calendar,
    today,
    businessDate: defaults.businessDate ?? expiry,
  } as const;
  const { instruction, findings: checked } = checkRow({ ...row, values: { ...fields, quantity: '0' } }, options);
  // Without a contract date there is no business date either, and one finding says enough.
  const found = [...checked.filter(({ path }) => expiry || path !== 'businessDate'), ...figureFindings(row)];
  if (instruction?.type !== options.type || !close || hasErrors(found)) return { findings: found };
  if (Number(long) < 0) {
    const message = `A position of ${long} is short, and has nothing to declare: only a holder exercises. It is left out.`;
    return { isShort: true, findings: [...found, findingAt(row, 'long', 'warning', 'short-position', message)] };
  }

  const { businessDate, reference, account, instrument } = instruction;
  if (businessDate !== expiry) {
    const message = `The series expires on ${expiry}, not on business date ${businessDate}. A DNED or EED is for the day of expiry.`;
    found.push(findingAt(row, 'businessDate', 'warning', 'not-expiring', message));
  }
  found.push(...doubtFindings(row, instrument, close));
  const contracts = wanted === 'all' ? long : wanted === 'none' ? '0' : wanted;
  const figures = { long: Number(long), close, wanted: contracts ? Number(contracts) : undefined, multiplier };
  return { position: { businessDate, reference, account, instrument, ...figures }, findings: found };
}
