import { isIsoDate } from '#libs/base/calendar';
import { quoted } from '#libs/base/findings';
import type { Side, TradeDetails } from './report.js';

/** One kind of value, spelt alike in FIX and in BOE once it is text. */
export interface Value<T> {
  /** Completes "it must be …". */
  rule: string;
  /** Null where the text is a way of saying "none"; undefined where it breaks the rule. */
  read(text: string): T | null | undefined;
}

/** Sets a message aside. */
export class FieldError extends Error {
  constructor(
    readonly field: string,
    problem: string,
  ) {
    super(`${field} ${problem}`);
  }
}

/** The fields of one message, by the names that the exchange gives them. */
export abstract class Fields<Name extends string> {
  /** Undefined for a field that is absent or blank. */
  protected abstract text(name: Name): string | undefined;

  protected label(name: Name): string {
    return name;
  }

  optional<T>(name: Name, value: Value<T>): T | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const result = value.read(text);
    if (result === undefined) throw new FieldError(this.label(name), `is ${quoted(text)}, but must be ${value.rule}`);
    return result ?? undefined;
  }

  required<T>(name: Name, value: Value<T>): T {
    const result = this.optional(name, value);
    if (result === undefined) throw new FieldError(this.label(name), `is missing or zero, but must be ${value.rule}`);
    return result;
  }
}

export function oneOf<const T>(meanings: Record<string, T>): Value<NonNullable<T>> {
  const known = new Map(Object.entries(meanings));
  return {
    rule: `one of ${[...known.keys()].join(', ')}`,
    read: (text) => (known.has(text) ? (known.get(text) ?? null) : undefined),
  };
}

export function matching<T>(rule: string, pattern: RegExp, convert: (text: string) => T | null | undefined): Value<T> {
  return { rule, read: (text) => (pattern.test(text) ? convert(text) : undefined) };
}

export const TEXT = matching(
  'at most 64 characters of printable ASCII',
  /^[ -~]{1,64}$/,
  (text) => text.trim() || null,
);
export const SIDE: Value<Side> = oneOf({ 1: 'buy', 2: 'sell' });
export const CAPACITY = oneOf({ C: 'C', F: 'F' });
export const OPEN_CLOSE = oneOf({ O: 'open', C: 'close', N: null });
export const SPREAD_ROLE = oneOf({ 1: null, 2: 'leg', 3: 'parent' });
export const QUANTITY = matching('a whole number above zero', /^0*\d{1,10}(\.0*)?$/, (text) => Number(text) || null);

export const MEMBER = matching('a clearing member number', /^0*\d{1,5}$/, (text) =>
  Number(text) ? String(Number(text)).padStart(5, '0') : null,
);

export const DATE = matching('a date as YYYYMMDD', /^(0|2\d{7})$/, (text) => {
  const date = `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`;
  if (text === '0') return null;
  return isIsoDate(date) ? date : undefined;
});

/** The exchange writes ids in base 36, filled with zeros: 728557228187 is `09AP05V2Z`. Zero is no id. */
export function base36(id: string, width: number): string | null {
  const digits = id.toUpperCase().replace(/^0+/, '');
  return digits ? digits.padStart(width, '0') : null;
}

export const EXEC_ID_WIDTH = 9;

/** An ExecID as FIX spells it, without its mark of a side. */
export const canonicalExecId = (text: string) => base36(text.replace(/\.[BS]$/i, ''), EXEC_ID_WIDTH);

/** One field holds either a mapped id, which has six characters, or a product, which has fewer. */
export const symbolOf = (symbol: string | undefined): Pick<TradeDetails, 'product' | 'symbolId'> =>
  symbol?.length === 6 ? { symbolId: symbol } : { product: symbol };

/** Either of the exchange's two marks of a spread is enough. */
export function spreadOf(
  execId: string,
  role: TradeDetails['spreadRole'],
  secondaryExecId: string | undefined,
): Pick<TradeDetails, 'spreadRole' | 'spreadId'> {
  if (secondaryExecId === undefined) return { spreadRole: role };
  return { spreadRole: role ?? (secondaryExecId === execId ? 'parent' : 'leg'), spreadId: secondaryExecId };
}
