import { isIsoDate } from '#libs/base/calendar';
import { canonicalDecimal } from '#libs/base/decimal';
import { quoted, type Finding } from '#libs/base/findings';
import { findings } from './codes.js';
import type { Series, SeriesChange } from './series.js';

/** The first and last column of each field. */
const LAYOUT = {
  exchange: [1, 4],
  action: [5, 5],
  activityDate: [6, 13],
  name: [14, 43],
  symbol: [44, 49],
  contractDate: [50, 58],
  strike: [59, 66],
  kind: [67, 70],
  effectiveDate: [71, 78],
} as const;

const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');
const ACTIONS: Record<string, SeriesChange['action']> = { A: 'add', D: 'delete', M: 'modify' };
const KINDS: Record<string, Series['kind'][]> = { C: ['call'], P: ['put'], CP: ['call', 'put'] };

export interface SeriesLine {
  line: number;
  /** Two where the line stands for a call and a put; none where it has findings. */
  changes: SeriesChange[];
  findings: Finding[];
}

const ifReal = (date: string) => (isIsoDate(date) ? date : undefined);

function shortDate(text: string) {
  const [, month, day, year] = /^(\d\d)\/(\d\d)\/(\d\d)$/.exec(text) ?? [];
  return ifReal(`20${year}-${month}-${day}`);
}

function contractDateOf(text: string) {
  const month = String(MONTHS.indexOf(text.slice(0, 3).toUpperCase()) + 1);
  return ifReal(`${text.slice(5)}-${month.padStart(2, '0')}-${text.slice(3, 5).trim().padStart(2, '0')}`);
}

/** Five columns of dollars, then three of decimals, which a delete pads with spaces: `5  ` is a half. */
function strikeOf(text: string) {
  const [dollars, decimals] = [text.slice(0, 5).trim(), text.slice(5).trimEnd()];
  return /^\d+$/.test(dollars) ? canonicalDecimal(`${dollars}.${decimals}`) : undefined;
}

const matching = (pattern: RegExp) => (text: string) => pattern.exec(text.trim())?.[0];

/** An add has all its columns. Another line ends with its put, which an editor may trim if that is blank. */
function isCutShort(text: string, action: string, mayBeTrimmed: boolean): boolean {
  if (action === 'add') return text.length < LAYOUT.effectiveDate[1];
  return !mayBeTrimmed && text.length < LAYOUT.kind[1] - 1;
}

export function readLine(text: string, line: number, mayBeTrimmed = true): SeriesLine {
  const found: Finding[] = [];
  const columnsOf = (field: keyof typeof LAYOUT) => text.slice(LAYOUT[field][0] - 1, LAYOUT[field][1]);
  function read<Value>(field: keyof typeof LAYOUT, expected: string, parse: (text: string) => Value | undefined) {
    const value = parse(columnsOf(field));
    if (value !== undefined) return value;
    const [first, last] = LAYOUT[field];
    const message = `Columns ${first} to ${last} hold ${quoted(columnsOf(field))}, not ${expected}. Take the file unedited from OCC.`;
    found.push(findings.error('unreadable-series', field, message, { line, column: first }));
    return undefined;
  }

  const exchange = read('exchange', "an exchange's acronym", matching(/^[A-Z\d]+$/));
  const action = read('action', 'A, D or M', (letter) => ACTIONS[letter]);
  const activityDate = read('activityDate', 'a date as MM/DD/YY', shortDate);
  const symbol = read('symbol', 'a symbol', matching(/^[!-~]+$/));
  const contractDate = read('contractDate', 'a date such as Jan152027', contractDateOf);
  // The layout names futures exchanges, but not how a future looks: it is taken to have no strike, call or put.
  const isFuture = text.length >= LAYOUT.strike[1] && /^[0 ]*$/.test(columnsOf('strike')) && !columnsOf('kind').trim();
  const strike = isFuture ? undefined : read('strike', 'a strike such as 00030500', strikeOf);
  const kinds = isFuture
    ? ['future' as const]
    : read('kind', 'C, P or both', (both) => KINDS[both.replaceAll(' ', '')]);
  const effectiveDate = columnsOf('effectiveDate').trim()
    ? read('effectiveDate', 'a date as MM/DD/YY', shortDate)
    : activityDate;
  const excess = text.slice(LAYOUT.effectiveDate[1]).trim();
  if (excess) {
    const message = `${quoted(excess)} follows the last field. Two lines may have run together.`;
    found.push(findings.error('unreadable-series', '', message, { line, column: LAYOUT.effectiveDate[1] + 1 }));
  }

  if (action && found.length === 0 && isCutShort(text, action, mayBeTrimmed)) {
    const message = `The line ends after ${text.length} columns, so its put or its date may be lost. Take the file unedited from OCC.`;
    found.push(findings.error('unreadable-series', '', message, { line, column: text.length + 1 }));
  }

  const whole = exchange && action && activityDate && symbol && contractDate && kinds && effectiveDate;
  if (!whole || found.length > 0) return { line, changes: [], findings: found };
  const name =
    columnsOf('name')
      .replace(/\p{Cc}/gu, ' ')
      .trim() || undefined;
  const change = { exchange, action, activityDate, effectiveDate, name, symbol, contractDate, strike };
  return { line, changes: kinds.map((kind) => ({ ...change, kind })), findings: [] };
}
