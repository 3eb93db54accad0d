import { z } from 'zod';
import { canonicalDecimal } from '#libs/base/decimal';
import { dtccNumber } from './day.js';
import { type Money, money } from './money.js';

export const TIMINGS = ['night-before', 'during', 'night-after'] as const;
export type Timing = (typeof TIMINGS)[number];

const amount = z
  .union([z.string(), z.number()])
  .transform((value) => canonicalDecimal(String(value)) ?? '')
  .pipe(z.string().regex(/^\d{1,12}(\.\d{1,12})?$/, 'Give a plain number that is not negative, such as 0.01.'));
const aboveZero = amount.refine((value) => value !== '0', 'Give a number above zero.');

/** What a firm can choose about balancing. The command and the service both check their settings with it. */
export const stockLoanSettings = z.strictObject({
  tolerance: amount.default('0.01').describe('By how many dollars two amounts may differ.'),
  marking: z
    .record(z.string().regex(/^(\d{1,8}|\*)$/), z.strictObject({ percent: aboveZero, step: aboveZero }))
    .default({})
    .describe(
      'Elections by DTCC number, or `*` for all others, such as `{"0549":{"percent":102,"step":0.25}}`. Without one, prices are not checked.',
    ),
  adjustmentTiming: z
    .enum(['any', ...TIMINGS])
    .default('any')
    .describe("When OCC's positions show an adjustment, seen from its business date."),
  borrowSign: z
    .enum(['any', 'same', 'opposite'])
    .default('any')
    .describe("How OCC signs a borrow's values and mark, next to those of a loan."),
  markFormula: z
    .enum(['net-of-trades', 'change-in-value'])
    .default('net-of-trades')
    .describe("Whether the mark leaves out the settlement value of the day's trades."),
});

export type StockLoanSettings = z.output<typeof stockLoanSettings>;
export type StockLoanOptions = z.input<typeof stockLoanSettings> & { member: string };

/** The options, ready for use. */
export interface Rules extends Pick<StockLoanSettings, 'borrowSign' | 'markFormula'> {
  member: string;
  tolerance: Money;
  marking: ReadonlyMap<string, StockLoanSettings['marking'][string]>;
  timings: readonly Timing[];
}

export function rulesOf({ member, ...chosen }: StockLoanOptions): Rules {
  const { tolerance, marking, adjustmentTiming, ...readings } = stockLoanSettings.parse(chosen);
  return {
    ...readings,
    member,
    tolerance: money(tolerance),
    marking: new Map(Object.entries(marking).map(([who, terms]) => [who === '*' ? who : dtccNumber(who), terms])),
    timings: adjustmentTiming === 'any' ? TIMINGS : [adjustmentTiming],
  };
}
