import { isIsoDate } from '#libs/base/calendar';
import { quoted } from '#libs/base/findings';
import { LISTED_EXCHANGES } from '../blocks/exchanges.js';
import { checkValue, refuse } from '../check/values.js';
import { oneOf } from '../check/wording.js';
import type { Checking } from '../declare/declaration.js';
import type { FieldDescriptor, Value } from '../declare/field.js';

/** OCC reads `04` as `4`. */
export function bareCode(text: string): string {
  const code = text.trim();
  return code[0] === '0' ? code.replace(/^0+(?=\d+$)/, '') : code;
}

/** An attribute's text for a checked value. */
export function toFixml(field: FieldDescriptor, value: Value, mirrored: boolean): string | undefined {
  const text = String(value);
  if (mirrored) return field.mirror?.codes[text];
  if ('codes' in field) return (field.codes as Record<string, string>)[text];
  return field.kind === 'date' && field.compactInFixml ? text.replaceAll('-', '') : text;
}

/** The canonical value of an attribute's text, or undefined once it has been reported. */
export function fromFixml(field: FieldDescriptor, text: string, checking: Checking): Value | undefined {
  if ('codes' in field) return fromCode(field, text, checking);
  if (field.kind === 'date' && field.compactInFixml) {
    const date = `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`;
    return isIsoDate(date)
      ? date
      : refuse(field, text, checking, 'invalid-date', 'is not a date. Give a real day as YYYYMMDD.');
  }
  const mic = field.kind === 'exchange' && LISTED_EXCHANGES.get(text);
  if (mic && !checking.options.extraExchanges?.includes(text))
    return refuse(field, text, checking, 'unknown-exchange', `is an acronym, and FIXML takes the MIC. Give "${mic}".`);
  return checkValue(field, text, checking);
}

/** `"1" (buy) or "2" (sell)` */
export const codesInWords = (codes: Record<string, string>): string =>
  oneOf(Object.entries(codes).map(([value, code]) => (value === code ? `"${code}"` : `"${code}" (${value})`)));

function fromCode(field: FieldDescriptor & { codes: Record<string, string> }, text: string, checking: Checking) {
  const isCfi = field.path === 'instrument.kind';
  const code = isCfi ? standardCfi(text) : bareCode(text);
  for (const value in field.codes) {
    if (field.codes[value] !== code) continue;
    if (isCfi && code !== text)
      checking.warning('mended', field.path, `CFI ${quoted(text)} is read as "${code}". Write that.`);
    return field.kind === 'boolean' ? value === 'true' : value;
  }
  const orNothing = field.required || field.default ? '' : ', or leave it out';
  return refuse(
    field,
    text,
    checking,
    'invalid-value',
    `is not allowed here. Give ${codesInWords(field.codes)}${orNothing}.`,
  );
}

/** OCC reads only an option's first two letters and a future's first. */
const standardCfi = (cfi: string) => /^(?=[A-Z]{1,6}$)(O[CP]|F)/.exec(cfi)?.[1]?.padEnd(6, 'X');
