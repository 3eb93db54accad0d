import { Decimal as DecimalJs } from 'decimal.js';

/** Wide enough that no sum or product of OCC's figures is rounded, and never printed with an exponent. */
export const Decimal = DecimalJs.clone({ precision: 80, toExpNeg: -9e15, toExpPos: 9e15 });
export type Decimal = DecimalJs;

const PLAIN = /^(-?)(\d*)(?:\.(\d*))?$/;

/** One spelling for each number: `030.50` gives `30.5`. Undefined for anything but digits, a minus and a point. */
export function canonicalDecimal(text: string): string | undefined {
  const [, sign, whole = '', fraction = ''] = PLAIN.exec(text) ?? [];
  if (!whole && !fraction) return undefined;
  let start = 0;
  let end = fraction.length;
  while (whole[start] === '0') start++;
  while (fraction[end - 1] === '0') end--;
  const digits = (whole.slice(start) || '0') + (end ? `.${fraction.slice(0, end)}` : '');
  return sign && digits !== '0' ? `-${digits}` : digits;
}
