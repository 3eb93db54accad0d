import { isIsoDate } from '#libs/base/calendar';
import { canonicalDecimal } from '#libs/base/decimal';
import { quoted } from '#libs/base/findings';
import { LISTED_EXCHANGES, LISTED_MICS, NEWER_EXCHANGES } from '../blocks/exchanges.js';
import type { Code } from '../codes.js';
import type { Checking } from '../declare/declaration.js';
import type { FieldDescriptor, Value } from '../declare/field.js';
import { didYouMean, oneOf, shown } from './wording.js';

type Of<Kind> = FieldDescriptor & { kind: Kind };

/** Controls, line separators, halves of a surrogate pair, and the two characters that XML lacks. */
const FORBIDDEN = /[\p{Cc}\p{Cs}\u2028\u2029\uFFFE\uFFFF]/u;

/** An accent in remarks is ordinary. A run of them is how a file in another code page reads. */
const SUSPECT = { text: /[^ -~]/, remarks: /[^ -~]{3}/u };

/** Reports a wrong value. It returns undefined, which is what a draft holds for it. */
export function refuse(field: FieldDescriptor, value: unknown, checking: Checking, code: Code, why: string): undefined {
  checking.error(code, field.path, `${field.label} ${shown(value)} ${why}`);
}

/** Takes off spaces around a value, and says so. */
export function unpadded(text: string, path: string, checking: Pick<Checking, 'warning'>): string {
  const trimmed = text.trim();
  if (trimmed !== text)
    checking.warning('mended', path, `${quoted(text)} is read as ${quoted(trimmed)}. Remove the padding.`);
  return trimmed;
}

/** The canonical form of a value given as JSON has it, or undefined once it has been reported. */
export function checkValue(field: FieldDescriptor, value: unknown, checking: Checking): Value | undefined {
  switch (field.kind) {
    case 'text':
    case 'remarks':
      return checkText(field, value, checking);
    case 'member':
      return checkMember(field, value, checking);
    case 'integer':
      return checkInteger(field, value, checking);
    case 'decimal':
      return checkDecimal(field, value, checking);
    case 'date':
      if (typeof value === 'string' && isIsoDate(value)) return value;
      return refuse(field, value, checking, 'invalid-date', 'is not a date. Give a real day as YYYY-MM-DD.');
    case 'choice':
      return checkChoice(field, value, checking);
    case 'boolean':
      if (typeof value === 'boolean') return value;
      return refuse(field, value, checking, 'invalid-value', 'is not allowed. Give true or false, without quotes.');
    case 'exchange':
      return checkExchange(field, value, checking);
  }
}

function checkText(field: Of<'text' | 'remarks'>, value: unknown, checking: Checking) {
  if (typeof value !== 'string')
    return refuse(field, value, checking, 'invalid-value', 'is not text. Put it in quotes.');
  const [forbidden] = FORBIDDEN.exec(value) ?? [];
  if (forbidden) {
    const point = forbidden.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    return refuse(
      field,
      value,
      checking,
      'invalid-character',
      `has the character U+${point}, which cannot be sent. Remove it.`,
    );
  }
  if (isLongerThan(field.maxLength, value))
    return refuse(field, value, checking, 'too-long', `is too long. Give at most ${field.maxLength} characters.`);
  if (field.kind === 'text' && field.usualLength && isLongerThan(field.usualLength, value)) {
    const message = `${field.label} ${quoted(value)} is longer than ${field.usualLength} characters, and OCC may cut or refuse it. It is sent as given.`;
    checking.warning('longer-than-usual', field.path, message);
  }
  if (field.fixml && SUSPECT[field.kind].test(value)) {
    const message = `${field.label} ${quoted(value)} is not all ASCII, and OCC may not keep it. Check that it reads as meant, or retype it.`;
    checking.warning('non-ascii-text', field.path, message);
  }
  if (field.kind === 'remarks' && isLongerThan(field.keptLength, value)) {
    const kept = quoted([...value].slice(0, field.keptLength).join(''));
    checking.warning(
      'remarks-cut',
      field.path,
      `OCC keeps only the first ${field.keptLength} characters of the remarks: ${kept}.`,
    );
  }
  return value;
}

const isLongerThan = (limit: number, text: string) =>
  text.length > limit && (text.length > 2 * limit || [...text].length > limit);

/** A number's canonical digits, if it is written without sign, exponent or separators. */
function unsigned(value: unknown): string | undefined {
  // JavaScript prints small numbers with an exponent.
  if (typeof value === 'number' && value > 0 && value < 1e-6)
    return value.toLocaleString('en-US', { maximumSignificantDigits: 17 });
  const text = typeof value === 'number' ? String(value) : value;
  return typeof text === 'string' && !text.startsWith('-') ? canonicalDecimal(text) : undefined;
}

/** A negative number without its sign. */
function negated(value: unknown): number | string | undefined {
  if (typeof value === 'number') return value < 0 ? -value : undefined;
  return typeof value === 'string' && value.startsWith('-') ? value.slice(1) : undefined;
}

function checkMember(field: FieldDescriptor, value: unknown, checking: Checking) {
  const digits = /^0*(\d{1,5})$/.exec(typeof value === 'string' || typeof value === 'number' ? String(value) : '')?.[1];
  if (digits === '0')
    checking.warning('zero-member', field.path, `${field.label} is 0. Check that it is a number, not a gap.`);
  if (digits) return digits.padStart(5, '0');
  return refuse(field, value, checking, 'invalid-value', 'is not a clearing member number. Give up to five digits.');
}

function checkInteger(field: Of<'integer'>, value: unknown, checking: Checking) {
  const digits = unsigned(value);
  const whole = digits !== undefined && !digits.includes('.');
  const number = Number(digits);
  if (whole && number >= field.min && number <= field.max) return number;
  const why = `is not allowed. Give a whole number from ${field.min} to ${field.max}, in digits alone.`;
  return refuse(field, value, checking, whole ? 'out-of-range' : 'invalid-value', why);
}

function checkDecimal(field: Of<'decimal'>, value: unknown, checking: Checking) {
  const magnitude = field.signed ? negated(value) : undefined;
  const digits = unsigned(magnitude ?? value);
  if (digits === undefined) {
    const why = `is not a plain decimal. Give digits and at most one point, with no ${field.signed ? '' : 'sign, '}comma or exponent.`;
    return refuse(field, value, checking, 'invalid-value', why);
  }
  const [whole = '', fraction = ''] = digits.split('.');
  // Five digits are doubted by the instrument's own rule, with their zeros or without.
  if (field.path === 'instrument.strike' && typeof value === 'string' && /^0000[1-9]\d{3}$/.test(value)) {
    const message = `Strike ${quoted(value)} is read as ${digits} dollars. If it is in thousandths, as in an OSI symbol, give ${Number(digits) / 1000}.`;
    checking.warning('doubtful-strike', field.path, message);
  }
  if (whole.length <= field.wholeDigits && fraction.length <= field.decimals)
    return magnitude === undefined || digits === '0' ? digits : `-${digits}`;
  const why = `has too many digits. Give at most ${field.wholeDigits} before the point and ${field.decimals} after it.`;
  return refuse(field, value, checking, 'out-of-range', why);
}

function checkChoice(field: Of<'choice'>, value: unknown, checking: Checking) {
  const word = typeof value === 'number' ? String(value) : value;
  if (typeof word === 'string' && field.choices.includes(word)) return word;
  return refuse(
    field,
    value,
    checking,
    'invalid-value',
    `is not allowed here. Give ${oneOf(field.choices.map(quoted))}.`,
  );
}

function checkExchange(field: Of<'exchange'>, value: unknown, checking: Checking) {
  const name = typeof value === 'string' ? value : '';
  const { extraExchanges = [] } = checking.options;
  if (LISTED_MICS.includes(name) || extraExchanges.includes(name)) return name;
  if (NEWER_EXCHANGES.includes(name)) {
    const message = `Exchange ${name} is not in OCC's guide. Confirm that OCC takes it, then add it to the extra exchanges.`;
    checking.warning('unlisted-exchange', field.path, message);
    return name;
  }
  const mic = LISTED_EXCHANGES.get(name);
  if (mic) return mic;
  const known = [...field.choices, ...extraExchanges, ...LISTED_EXCHANGES.keys()];
  const fix = didYouMean(name, known, 'Give a MIC such as XCBO, or add this one to the extra exchanges.');
  return refuse(field, value, checking, 'unknown-exchange', `is not known. ${fix}`);
}
