// What one contract is worth if it is exercised, and what it delivers.
import { Decimal } from '#libs/base/decimal';
import type { Instrument } from '#libs/occ/instructions';

export interface Close {
  symbol: string;
  close: string;
  date: string;
  /** Only OCC's own decides at expiry. */
  source: 'occ' | 'table';
  /** It was handed in before the market closed, so it is no close at all. */
  isIntraday?: boolean;
}

/** The terms of an option root, as OCC gives them. */
export interface Product {
  multiplier?: string;
  strikeMultiplier?: string;
  style?: 'american' | 'european';
  settlement?: 'physical' | 'cash';
  isStandard?: boolean;
  settlesOnOpen?: boolean;
  deliverable: { symbol?: string; quantity?: string; cash?: string }[];
}

export interface Market {
  closeOf(symbol: string): Close | undefined;
  productOf(symbol: string): Product | undefined;
}

/** What exercising one contract brings its holder. What the holder gives is negative. */
export interface Delivery {
  shares: { symbol: string; quantity: string }[];
  cash: string;
  underlying: string;
}

export interface Valuation {
  /** Of several, the least trustworthy. */
  close: Close | null;
  /** For one unit of the underlying; negative when out of the money. */
  inTheMoneyBy: string | null;
  /** The same in dollars, for one contract. */
  perContract: string | null;
  /** Why those two are not known. */
  unknown: string | null;
  delivery: Delivery | null;
}

const STANDARD_MULTIPLIER = '100';
const CASH = 'USD';
const PLACES = 9;

/** It may deliver something other than 100 shares. A FLEX root starts with a digit, and is not adjusted for that. */
export const isAdjusted = (root: string): boolean => /\d$/.test(root);

const sharesOf = (product?: Product) =>
  (product?.deliverable ?? []).flatMap(({ symbol, quantity }) =>
    symbol && symbol !== CASH && quantity ? { symbol, quantity } : [],
  );

const cashOf = (product?: Product) =>
  (product?.deliverable ?? []).reduce(
    (sum, { symbol, quantity, cash }) => sum.plus(cash ?? (symbol === CASH ? (quantity ?? 0) : 0)),
    new Decimal(0),
  );

/** The symbols whose closes `value` may ask for. */
export const symbolsPricing = (root: string, product?: Product): string[] => [
  root,
  ...sharesOf(product).map(({ symbol }) => symbol),
];

export function value(
  { symbol: root, kind, strike = '0' }: Instrument,
  market: Market,
  givenMultiplier?: string,
): Valuation {
  const product = market.productOf(root);
  const multiplier = product?.multiplier ?? givenMultiplier ?? STANDARD_MULTIPLIER;
  const [stated, cash] = [sharesOf(product), cashOf(product)];
  const isStated = stated.length > 0 || !cash.isZero();
  if (!isStated && (isAdjusted(root) || product?.isStandard === false))
    return notKnown(`${root} may be an adjusted contract, and what it delivers is not known.`, null);

  const shares = isStated ? stated : [{ symbol: root, quantity: multiplier }];
  const sign = kind === 'put' ? -1 : 1;
  const cost = new Decimal(strike).times(product?.strikeMultiplier ?? 1).times(multiplier);
  const underlying = shares[0]?.symbol ?? root;
  const physical = {
    underlying,
    shares: shares.map(({ symbol, quantity }) => ({ symbol, quantity: new Decimal(quantity).times(sign).toString() })),
    cash: cash.minus(cost).times(sign).toString(),
  };
  const isCashSettled = product?.settlement === 'cash';

  const isPlain = shares.length === 1 && cash.isZero() && new Decimal(multiplier).eq(shares[0]?.quantity ?? 0);
  // A firm may know a weekly or an index option by its root alone.
  const closeOf = (symbol: string) => {
    if (product?.settlesOnOpen) return undefined;
    return market.closeOf(symbol) ?? (isPlain && !isAdjusted(root) ? market.closeOf(root) : undefined);
  };
  let [worth, weakest] = [cash, null as Close | null];
  for (const { symbol, quantity } of shares) {
    const close = closeOf(symbol);
    if (!close)
      return notKnown(
        product?.settlesOnOpen
          ? `${root} settles on the open, so no close decides it.`
          : `No close of ${symbol} is known.`,
        isCashSettled ? null : physical,
      );
    worth = worth.plus(new Decimal(quantity).times(close.close));
    if (
      !weakest ||
      close.date < weakest.date ||
      (close.date === weakest.date && close.source !== 'occ' && !weakest.isIntraday)
    )
      weakest = close;
  }
  const perContract = worth.minus(cost).times(sign);
  return {
    close: weakest,
    inTheMoneyBy: perContract.dividedBy(multiplier).toDecimalPlaces(PLACES, Decimal.ROUND_FLOOR).toString(),
    perContract: perContract.toString(),
    unknown: null,
    delivery: isCashSettled ? { underlying, shares: [], cash: perContract.toString() } : physical,
  };
}

const notKnown = (unknown: string, delivery: Delivery | null): Valuation => ({
  close: null,
  inTheMoneyBy: null,
  perContract: null,
  unknown,
  delivery,
});
