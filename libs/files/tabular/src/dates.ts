import { isIsoDate } from '#libs/base/calendar';
import { refuse, type Habits, type Reading, type Refusal } from './reading.js';

const DAY = 86_400_000;
const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const TIME = /(?:T|,?\s+)(\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?)\s*(?:[AP]M)?\s*(Z|UTC|[-+]\d\d(?::?\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const YEAR_FIRST = /^(\d{4})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))$/;
const DAY_AND_NAME = /^(\d\d?)[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)$/i;
const NAME_AND_DAY = /^([a-z]{3,9})[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/i;
const NUMBERS = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;

const FIX = 'Write dates as YYYY-MM-DD.';
const UNREADABLE = refuse('unreadable-date', `is not a date. ${FIX}`);
const ambiguous = (why: string) => refuse('ambiguous-date', `${why}. ${FIX}`);

function dateOf(year = '', month: string | number = '', day = ''): string | Refusal {
  const date = `${year.padStart(4, '20')}-${String(month).padStart(2, '0')}-${day.padStart(2, '0')}`;
  return isIsoDate(date) && date >= '1900' ? date : UNREADABLE;
}

const monthNamed = (name = '') => MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;

/** The date of a spreadsheet's day number, if it lies where a trade's can: a small number is no date in 1900. */
export function dateOfSerial(serial: number, epoch: keyof typeof EPOCHS): string | undefined {
  const time = EPOCHS[epoch] + Math.floor(serial) * DAY;
  return time >= 0 && time < Date.UTC(2100, 0) ? new Date(time).toISOString().slice(0, 10) : undefined;
}

export const serialOfDate = (date: string): number => (Date.parse(date) - EPOCHS[1900]) / DAY;

/** Which of day and month must come first, where the text alone shows it. */
export function dateOrder(text: string): 'day-first' | 'month-first' | undefined {
  const [, first = '', , second = ''] = (text.length < 60 && NUMBERS.exec(text.replace(TIME, ''))) || [];
  if (Number(first) > 12 === Number(second) > 12 || Math.max(Number(first), Number(second)) > 31) return undefined;
  return Number(first) > 12 ? 'day-first' : 'month-first';
}

function readNumbers(text: string, [, month = '', separator, day = '', year = '']: string[]): Reading {
  if (dateOrder(text) === 'day-first') return ambiguous('is day-first, and dates like it are read month-first');
  if (separator !== '/' && year.length === 2) return ambiguous('may start with the year, the month or the day');
  const date = dateOf(year, month, day);
  return unlessSwapped(date, ({ monthFirst, decimalComma }) => !monthFirst && (separator === '.' || decimalComma));
}

/** A date whose day could be its month stands only if its table gives no reason to doubt it. */
export function unlessSwapped(date: Reading, looksEuropean?: (habits: Habits) => boolean | undefined): Reading {
  if (typeof date !== 'string') return date;
  const [year, month, day] = date.split('-');
  if (Number(day) > 12 || day === month) return date;
  const twoWays = `can be ${date} or ${year}-${day}-${month}`;
  return (habits) => {
    if (habits.dayFirst) return ambiguous(`${twoWays}, since ${habits.dayFirst} is day-first`);
    return looksEuropean?.(habits) ? ambiguous(`${twoWays} in a table written the European way`) : date;
  };
}

/** Five digits are a spreadsheet's day number, unless they are MMDDYY without its zero, or YYDDD. */
function readSerial(text: string, epoch: keyof typeof EPOCHS): Reading {
  const serial = dateOfSerial(Number(text), epoch);
  const typed = dateOf(text.slice(3, 5), text.slice(0, 1), text.slice(1, 3));
  if (typeof typed === 'string' && typed < '2060')
    return ambiguous(
      `can be ${typed} without its first zero, or a spreadsheet's number for ${serial ?? 'another day'}`,
    );
  return serial && serial >= '2000' && serial < '2060' ? serial : UNREADABLE;
}

/** A date as people type it and spreadsheets show it, as YYYY-MM-DD. */
export function readDate(written: string, epoch: keyof typeof EPOCHS = 1900): Reading {
  if (written.length > 60) return UNREADABLE;
  const [, time = '', zone] = TIME.exec(written) ?? [];
  if (zone && /[1-9]/.test(time)) return ambiguous('is a moment whose date depends on the time zone');
  const text = written.replace(TIME, '').replace(WEEKDAY, '').replace(/\s/g, ' ');

  let parts;
  if ((parts = YEAR_FIRST.exec(text))) return dateOf(parts[1], parts[2] ?? parts[4], parts[3] ?? parts[5]);
  if ((parts = NUMBERS.exec(text))) return readNumbers(text, parts);
  if ((parts = DAY_AND_NAME.exec(text))) return dateOf(parts[3], monthNamed(parts[2]), parts[1]);
  if ((parts = NAME_AND_DAY.exec(text))) return dateOf(parts[3], monthNamed(parts[1]), parts[2]);
  if (/^\d{6}$/.test(text)) return refuse('unreadable-date', `may start with the year, the month or the day. ${FIX}`);
  return /^\d{5}(?:\.0+)?$/.test(text) ? readSerial(text, epoch) : UNREADABLE;
}
