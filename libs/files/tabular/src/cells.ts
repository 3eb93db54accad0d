import { Decimal } from '#libs/base/decimal';
import { isNumeric, type Column } from './column.js';
import { dateOfSerial, readDate, unlessSwapped } from './dates.js';
import { UNCALCULATED, type Cell, type NumberCell } from './grid.js';
import { isScientific, readNumber, wholeIf } from './numbers.js';
import { refuse, type Reading } from './reading.js';

const SPREADSHEET_ERROR = /^#(?:N\/A|NAME\?|(?:NULL|DIV\/0|VALUE|REF|NUM|SPILL|CALC)!|##+)$/;
const SPREADSHEET_DIGITS = 15;
const RETYPE = 'Format the column as text and enter the value again.';
const MANGLED_ID = refuse('mangled-value', `is an id that a spreadsheet took for a number, losing digits. ${RETYPE}`);

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** Given Jan-27 or 1/27, a spreadsheet makes up the first of the month or this year, and does not show what it made up. */
export function partialDate({ number, omits, epoch }: NumberCell): string | undefined {
  const [year, month, day] = (omits && dateOfSerial(Number(number), epoch))?.split('-') ?? [];
  const name = MONTHS[Number(month) - 1];
  if (omits === 'year') return name && `${day}-${name}`;
  return day === '01' ? `${name}-${year}` : undefined;
}

/** The cell much as its spreadsheet shows it. */
export function cellText(cell: Cell = ''): string {
  if (typeof cell === 'string') return cell;
  const { number, shownAs, width, epoch } = cell;
  if (shownAs === 'date') return partialDate(cell) ?? dateOfSerial(Number(number), epoch) ?? number;
  if (shownAs === 'percent') return `${new Decimal(number).times(100).toString()}%`;
  if (shownAs === 'scientific' || Math.abs(Number(number)) >= 10 ** SPREADSHEET_DIGITS)
    return Number(number).toExponential().toUpperCase();
  return /^\d+$/.test(number) ? number.padStart(width, '0') : number;
}

function readId(text: string, { width }: Column): Reading {
  if (isScientific(text)) return MANGLED_ID;
  const digits = width && /^'?(\d+)(?:\.0+)?$/.exec(text)?.[1];
  return digits ? digits.padStart(width, '0') : text;
}

function readText(text: string, column: Column, delimiter?: string): Reading {
  if (text === UNCALCULATED)
    return refuse('error-cell', 'is a formula with no saved result. Open the workbook, recalculate and save it.');
  if (SPREADSHEET_ERROR.test(text)) return refuse('error-cell', 'is a spreadsheet error. Enter the value itself.');
  if (isNumeric(column)) return readNumber(text, column.kind === 'integer', delimiter);
  if (column.kind === 'date') return readDate(text);
  if (column.kind === 'id') return readId(text, column);
  if (column.kind === 'text') return text;
  return refuse('unknown-choice', `is not one of ${Object.keys(column.choices ?? {}).join(', ')}.`);
}

function readNumberCell(cell: NumberCell, column: Column): Reading | undefined {
  if (column.kind === 'date' && partialDate(cell))
    return refuse(
      'mangled-value',
      `shows no ${cell.omits}, so the spreadsheet may have made one up. Enter the whole date.`,
    );
  // Given day-first dates, a US spreadsheet leaves 15/03/2027 as text and turns 02/03/2027 into February.
  if (column.kind === 'date')
    return cell.shownAs === 'date'
      ? unlessSwapped(readDate(cellText(cell)))
      : readDate(cell.width > cell.number.length ? cellText(cell) : cell.number, cell.epoch);
  if (cell.shownAs === 'date' && column.kind !== 'text')
    return refuse('mangled-value', `is formatted as a date, which this column does not take. ${RETYPE}`);
  if (!isNumeric(column)) return undefined;
  if (cell.shownAs === 'percent')
    return refuse('ambiguous-number', `is a percentage that stands for ${cell.number}. Enter a plain number.`);
  if (Math.abs(Number(cell.number)) >= 10 ** SPREADSHEET_DIGITS)
    return refuse('mangled-value', `has more digits than a spreadsheet keeps. ${RETYPE}`);
  return wholeIf(column.kind === 'integer', cell.number);
}

/** Only what joins words is set aside: -1 is not 1, and "Call?" is a question. */
const spelling = (text: string) => text.toLowerCase().replace(/(?<=[a-z])[\s_-]+(?=[a-z])/g, '');

/** The reader of one column's filled cells. */
export function cellReader(column: Column, delimiter?: string): (cell: Cell) => Reading {
  const choices = new Map(
    Object.entries(column.choices ?? {}).flatMap(([value, others]) =>
      [value, ...others].map((name) => [spelling(name), value] as const),
    ),
  );
  return (cell) => {
    const refusal = column.refuses?.(cellText(cell));
    if (refusal) return refusal;
    const reading = typeof cell === 'string' ? undefined : readNumberCell(cell, column);
    if (reading) return reading;
    const text = cellText(cell);
    return (choices.size > 0 && choices.get(spelling(text))) || readText(text, column, delimiter);
  };
}
