import { isIsoDate } from '#libs/base/calendar';
import { canonicalDecimal } from '#libs/base/decimal';
import { quoted } from '#libs/base/findings';
import { withoutPunctuation, type Instrument } from './blocks/instrument.js';

/** `refused` continues a sentence that starts with the symbol. */
export type OptionSymbol = { instrument: Instrument } | { refused: string };

const MONTHS = 'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER'.split(' ');

const ROOT = String.raw`(?<root>[A-Z0-9]{1,6}?(?:[./-][A-Z]\d?| [A-Z](?= ))?)`;
const YEAR = String.raw`(?<year>20\d\d|\d\d)`;
const RIGHT = '(?<right>C|P|CALL|PUT)';
const STRIKE = String.raw`\$?(?<strike>\d+(?:\.\d+)?|\.\d+)`;

const SPELLED_DATES = [
  String.raw`(?<month>\d\d?)/(?<day>\d\d?)/${YEAR}`,
  String.raw`(?<year>20\d\d)-(?<month>\d\d)-(?<day>\d\d)`,
  String.raw`(?<day>\d\d?)[ -]?(?<month>[A-Z]{3})[ -]?${YEAR}`,
  String.raw`(?<month>[A-Z]{3,9}) ?(?<day>\d\d?),? ?[ ']${YEAR}`,
];

const form = (pattern: string) => new RegExp(`^${pattern}$`);

/** OSI's order, with any padding or none. Its strike is thousandths in eight digits, or else dollars. */
const PACKED = form(
  String.raw`(?<mark>O:|[.-])?${ROOT}(?<gap>[ -]*)(?<century>20)?(?<year>\d\d)(?<month>\d\d)(?<day>\d\d)(?<right>[CP])${STRIKE}`,
);

const OTHER_FORMS = [
  // The one form that has the month first and no slashes.
  form(String.raw`${ROOT}_(?<month>\d\d)(?<day>\d\d)(?<year>\d\d)(?<right>[CP])${STRIKE}`),
  ...SPELLED_DATES.flatMap((date) => [
    form(`${ROOT} ${date} ${STRIKE} ?${RIGHT}`),
    form(`${ROOT}(?: US)? ${date} ${RIGHT} ?${STRIKE}(?: EQUITY| INDEX)?`),
  ]),
];

type Parts = Partial<Record<string, string>>;

/** An option as OSI or a broker writes it. Undefined for text that is like none of their forms. */
export function readOptionSymbol(written: string): OptionSymbol | undefined {
  if (written.length > 60) return undefined;
  const text = written.trim().replace(/\s+/g, ' ').toUpperCase();
  const packed = PACKED.exec(text)?.groups;
  if (packed) return readPacked(packed);
  const parts = OTHER_FORMS.find((other) => other.test(text))?.exec(text)?.groups;
  if (parts?.strike && /^0\d{4,}$/.test(parts.strike)) return twoStrikes(parts.strike);
  return parts && optionOf(parts);
}

const twoStrikes = (strike: string): OptionSymbol => ({
  refused: `has a strike of ${strike}, which can be dollars or thousandths. Give the OSI symbol, or dollars with a decimal point.`,
});

function readPacked(parts: Parts): OptionSymbol {
  const { mark, root, gap, century, strike = '' } = parts;
  if (century && !gap)
    return {
      refused: `has two readings: root ${root} with a year of four digits, or root ${root}20. Put a space after the root.`,
    };
  if (/^\d{8}$/.test(strike)) return optionOf({ ...parts, strike: `${strike.slice(0, 5)}.${strike.slice(5)}` });
  // Only the forms that start with a point or a dash are known to give dollars.
  if (/^0\d|^\d{6}/.test(strike) || (/^\d{4,}$/.test(strike) && mark !== '.' && mark !== '-'))
    return twoStrikes(strike);
  return optionOf(parts);
}

function optionOf({ root = '', year = '', month = '', day = '', right = '', strike = '' }: Parts): OptionSymbol {
  const symbol = withoutPunctuation(root);
  if (symbol !== root)
    return {
      refused: `has the root ${quoted(root)}, but OCC's have only capitals and digits. If ${symbol} is meant, write so.`,
    };
  const number = /\d/.test(month) ? month : String(MONTHS.findIndex((name) => name.startsWith(month)) + 1);
  const contractDate = `${year.padStart(4, '20')}-${number.padStart(2, '0')}-${day.padStart(2, '0')}`;
  if (!isIsoDate(contractDate)) return { refused: `has no real date: ${contractDate}. Check the order of its parts.` };
  const kind = right.startsWith('C') ? 'call' : 'put';
  return { instrument: { symbol, kind, contractDate, strike: canonicalDecimal(strike) } };
}
