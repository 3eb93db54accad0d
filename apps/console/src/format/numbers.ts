import { Decimal } from 'decimal.js';

const Exact = Decimal.clone({ precision: 100 });

const PLAIN = /^(-?)(\d+)(?:\.(\d+))?$/;

/** Groups thousands and pads to `places`. It works on the digits, so nothing is ever rounded. */
export function figure(value: string | number, places = 0): string {
  const [, sign, whole, fraction = ''] = PLAIN.exec(String(value)) ?? [];
  if (whole === undefined) return String(value);
  const decimals = fraction.padEnd(places, '0');
  return `${sign ? '−' : ''}${whole.replace(/\B(?=(\d{3})+$)/g, ',')}${decimals && `.${decimals}`}`;
}

export const money = (value: string) => figure(value, 2);

export const dollars = (value: string) => money(value).replace(/^−?/, '$&$$');

export const counted = (count: number, noun: string, plural = `${noun}s`) =>
  `${figure(count)} ${count === 1 ? noun : plural}`;

/** A change, with its sign even when that is plus. */
export const signed = (value: string | number, places = 0) =>
  (/^[\d.]*[1-9]/.test(String(value)) ? '+' : '') + figure(value, places);

/** Of their sizes, whatever their signs. */
export const grossSum = (values: (string | number)[]) =>
  values.reduce((sum: Decimal, value) => sum.plus(new Exact(value).abs()), new Exact(0)).toFixed();

/** Exact, however many digits there are. */
export const difference = (value: string, less: string) => new Exact(value).minus(less).toFixed();
