import { z } from 'zod';
import type { Ledger } from './ledger.js';
import { contracts, date, decimal, holdingPlace, positionKeyOf } from './places.js';

const symbol = z.string().regex(/^[!-~]+$/, 'A symbol has no spaces');
const amount = decimal.refine((text) => Number(text) >= 0, 'Write zero or more');
const aboveZero = decimal.refine((text) => Number(text) > 0, 'Write more than zero');

const product = z.strictObject({
  symbol,
  style: z.enum(['american', 'european']).default('american'),
  settlement: z.enum(['physical', 'cash']).default('physical'),
  settlesOnOpen: z.boolean().default(false),
  multiplier: aboveZero.default('100'),
  /** Of a standard contract, where it is not the root itself. */
  underlying: symbol.optional(),
  /** Of an adjusted contract. */
  deliverable: z
    .array(z.union([z.strictObject({ symbol, quantity: aboveZero }), z.strictObject({ cash: aboveZero })]))
    .min(1)
    .optional(),
});

const price = z.strictObject({ symbol, close: amount, cusip: z.string().length(9).optional() });

export const REJECTABLE = ['do-not-exercise', 'expiring-exercise', 'exercise'] as const;

const rejection = z.strictObject({
  /** Without it, either declaration. */
  type: z.enum(REJECTABLE).optional(),
  times: z.int().min(0).default(1),
  reason: z
    .string()
    .regex(/^[ -~]+$/, 'Write a reason in plain ASCII')
    .default('Rejected as set up'),
});

export type Product = z.output<typeof product>;
export type Price = z.output<typeof price>;
export type PlantedRejection = z.output<typeof rejection>;

export const publicationSchema = z.strictObject({
  businessDate: date,
  reports: z.array(z.enum(['products', 'positions', 'prices'])).default(['products', 'positions', 'prices']),
  /** Only these among the products and prices. */
  symbols: z.array(symbol).optional(),
});
export type Publication = z.output<typeof publicationSchema>;

export const expirySchema = z.strictObject({ businessDate: date });

export const expirySetup = {
  products: z.array(product).default([]),
  prices: z.array(price).default([]),
  assignments: z.array(z.strictObject({ ...holdingPlace.shape, quantity: contracts })).default([]),
  rejections: z.array(rejection.extend(holdingPlace.shape)).default([]),
  publish: z.array(publicationSchema).default([]),
  expire: z.array(expirySchema).default([]),
};

export function prepareExpiry(ledger: Ledger, given: z.output<z.ZodObject<typeof expirySetup>>): void {
  for (const each of given.products) ledger.set('product', each.symbol, each);
  for (const each of given.prices) ledger.set('price', each.symbol, { ...ledger.get('price', each.symbol), ...each });
  for (const { quantity, ...place } of given.assignments) ledger.set('assignment', positionKeyOf(place), quantity);
  for (const { account, instrument, ...planted } of given.rejections)
    ledger.set('rejection', positionKeyOf({ account, instrument }), planted);
}

/** A root that nobody has set up is a standard option on the stock of the same symbol. */
export const productOf = (ledger: Ledger, root: string): Product =>
  ledger.get('product', root) ?? product.parse({ symbol: root });

export const deliverableOf = ({ deliverable, underlying, symbol: root, multiplier }: Product) =>
  deliverable ?? [{ symbol: underlying ?? root, quantity: multiplier }];
