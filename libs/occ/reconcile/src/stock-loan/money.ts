import { canonicalDecimal } from '#libs/base/decimal';

/** Dollars as a whole number of 10⁻¹⁸ths: exact, and many times quicker than a decimal library over a whole book. */
export type Money = bigint;

const PLACES = 18;
const SCALES = Array.from({ length: PLACES + 1 }, (_, places) => 10n ** BigInt(PLACES - places));

export const ONE_DOLLAR: Money = SCALES[0]!;

export function money(decimal: string): Money {
  const point = decimal.indexOf('.');
  if (point < 0) return BigInt(decimal) * ONE_DOLLAR;
  const fraction = decimal.slice(point + 1, point + 1 + PLACES);
  return BigInt(decimal.slice(0, point) + fraction) * SCALES[fraction.length]!;
}

export function toDecimal(amount: Money): string {
  const digits = String(magnitude(amount)).padStart(PLACES + 1, '0');
  return canonicalDecimal(`${amount < 0n ? '-' : ''}${digits.slice(0, -PLACES)}.${digits.slice(-PLACES)}`)!;
}

export const worth = (shares: number, price: Money): Money => BigInt(shares) * price;

export const magnitude = (amount: Money): Money => (amount < 0n ? -amount : amount);

export const agree = (a: Money, b: Money, tolerance: Money): boolean => a === b || magnitude(a - b) <= tolerance;
