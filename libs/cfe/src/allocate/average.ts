import { sum } from '#libs/base/collections';
import { Decimal } from '#libs/base/decimal';
import type { Part } from './deal.js';

/** What an allocation's price holds at OCC. */
const PRICE_DECIMALS = 4;

export interface AveragePrice {
  /** Rounded to OCC's four decimals, halves up. */
  price: string;
  quantity: number;
  /** The sum of price times contracts, as filled. */
  value: string;
  /** `value` less `price` times `quantity`, exactly. Times the contract's multiplier it is dollars. */
  residual: string;
  /** A change to any of these fills changes the price of every allocation in the group. */
  fillIds: string[];
}

export function averageOf(parts: readonly Part[]): AveragePrice {
  const quantity = sum(parts.map((part) => part.quantity));
  const value = parts.reduce(
    (total, part) => total.plus(new Decimal(part.fill.price).times(part.quantity)),
    new Decimal(0),
  );
  const price = value.div(quantity).toDecimalPlaces(PRICE_DECIMALS, Decimal.ROUND_HALF_UP);
  return {
    price: price.toString(),
    quantity,
    value: value.toString(),
    residual: value.minus(price.times(quantity)).toString(),
    fillIds: [...new Set(parts.map((part) => part.fill.id))],
  };
}
