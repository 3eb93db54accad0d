import { isIsoDate } from '#libs/base/calendar';
import { canonicalDecimal } from '#libs/base/decimal';

/** A kind of value: how to read it, and what a finding says it should have been. */
export interface Kind<Value> {
  expected: string;
  read(text: string): Value | undefined;
}

export const text: Kind<string> = { expected: 'text', read: (value) => value };

/** Bounded, since ids become keys. */
export const id: Kind<string> = {
  expected: 'an id of at most 100 characters',
  read: (value) => (value.length <= 100 ? value : undefined),
};

const CANONICAL = /^[1-9]\d{0,15}(\.\d{0,15}[1-9])?$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;

export const decimal: Kind<string> = {
  expected: 'a decimal number of at most 36 characters',
  read(value) {
    if (CANONICAL.test(value)) return value;
    const digits = GROUPED.test(value) ? value.replaceAll(',', '') : value;
    const canonical = canonicalDecimal(digits.replace(/^\+(?!-)/, ''));
    return canonical && canonical.length <= 36 ? canonical : undefined;
  },
};

export const count: Kind<number> = {
  expected: 'a whole number, zero or more',
  read(value) {
    const digits = decimal.read(value);
    return digits && /^\d{1,15}$/.test(digits) ? Number(digits) : undefined;
  },
};

// A file repeats one date on every message.
let lastDate = '2000-01-01';

export const date: Kind<string> = {
  expected: 'a date as YYYY-MM-DD',
  read(value) {
    if (value === lastDate) return lastDate;
    const iso = value.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
    return iso >= '1900' && isIsoDate(iso) ? (lastDate = iso) : undefined;
  },
};

const TIME = /^(.{10})T((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)(\.\d{1,12})?(Z|[+-](?:0\d|1[0-4]):[0-5]\d)?$/;

/** In UTC, which is also what a time with no zone means. */
export const timestamp: Kind<string> = {
  expected: 'a time as YYYY-MM-DDTHH:MM:SS',
  read(value) {
    const [, day = '', clock, fraction = '', zone = 'Z'] = TIME.exec(value) ?? [];
    if (!date.read(day) || day >= '9999') return undefined;
    const utc = zone === 'Z' ? `${day}T${clock}` : new Date(`${day}T${clock}${zone}`).toISOString().slice(0, 19);
    return `${utc}${fraction && fraction.replace(/\.?0*$/, '')}Z`;
  },
};

function zeroPadded(expected: string, width: number): Kind<string> {
  const read = (value: string) => {
    if (!/^\d{1,8}$/.test(value)) return undefined;
    return value.length === width ? value : String(Number(value)).padStart(width, '0');
  };
  return { expected, read };
}

export const memberNumber = zeroPadded('a clearing member number', 5);
export const dtccNumber = zeroPadded('a DTCC participant number', 4);

export function oneOf<const Meaning>(meanings: Record<string, Meaning>): Kind<Meaning> {
  const known = new Map(Object.entries(meanings));
  return { expected: [...known.keys()].join(' or '), read: (value) => known.get(value) };
}

export const effect = oneOf({ O: 'open', C: 'close' });
