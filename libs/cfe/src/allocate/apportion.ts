import { sum } from '#libs/base/collections';

/**
 * Splits whole contracts in proportion to whole shares, so that the parts add up exactly. What rounding down leaves
 * goes to the largest remainders, and among equals to the first.
 */
export function apportion(quantity: number, shares: readonly number[]): number[] {
  const total = BigInt(sum(shares));
  const parts = shares.map((share) => {
    const exact = BigInt(quantity) * BigInt(share);
    return { whole: Number(exact / total), remainder: Number(exact % total) };
  });
  const left = quantity - sum(parts.map((part) => part.whole));
  for (const part of parts.toSorted((a, b) => b.remainder - a.remainder).slice(0, left)) part.whole++;
  return parts.map((part) => part.whole);
}
