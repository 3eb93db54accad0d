import { compareText, groupBy } from '#libs/base/collections';
import { type Adjustment, type Day, type Direction, DIRECTIONS } from './day.js';
import { agree, type Money, money, worth } from './money.js';
import type { Column, Line, Sheet } from './sheet.js';

/** What an adjustment does to loans, or to borrows, on one day's sheet. */
export interface Leg {
  adjustment: Adjustment;
  businessDate: string;
  direction: Direction;
  from: Line;
  to: Line;
  before: number;
  after: number;
}

/** Where on a sheet a leg takes effect: `earlier` and `later` are on other days' sheets. */
export type Slot = 'earlier' | 'overnight' | 'during' | 'later';

export interface Placement {
  leg: Leg;
  slot: Slot;
  /** The old shares stay. OCC's message for a spin-off looks like that for a merger; only the positions tell. */
  keepsOld: boolean;
}

export function legsOf({ businessDate, adjustments = [] }: Day, sheet: Sheet): Leg[] {
  return adjustments
    .toSorted((a, b) => compareText(a.reportId, b.reportId))
    .flatMap((adjustment) =>
      DIRECTIONS.map((direction) => ({
        adjustment,
        businessDate,
        direction,
        from: sheet.line(adjustment),
        to: sheet.line({ ...adjustment, cusip: adjustment.newCusip }),
        before: direction === 'loan' ? adjustment.beforeLoan : adjustment.beforeBorrow,
        after: direction === 'loan' ? adjustment.afterLoan : adjustment.afterBorrow,
      })),
    )
    .filter(({ before, after }) => before || after);
}

export const valueBefore = ({ before, adjustment }: Leg): Money => worth(before, money(adjustment.priorPrice ?? '0'));
export const valueAfter = ({ after, adjustment }: Leg): Money => worth(after, money(adjustment.price ?? '0'));

/** New shares that carry the whole of the old value replace the old ones. */
export function mayBeSpinOff(leg: Leg, tolerance: Money): boolean {
  if (leg.from === leg.to || !leg.before || !leg.after) return false;
  return !valueBefore(leg) || !agree(valueBefore(leg), valueAfter(leg), tolerance);
}

/** Until positions show which it was, new shares worth less than half the old are taken for a spin-off, not a merger. */
export const isLikelySpinOff = (leg: Leg): boolean =>
  leg.from !== leg.to && valueAfter(leg) > 0n && 2n * valueAfter(leg) < valueBefore(leg);

/** Writes a placement on its sheet; `sign` −1 rubs it out. */
export function post({ leg, slot, keepsOld }: Placement, sign: 1 | -1 = 1): void {
  if (slot !== 'overnight' && slot !== 'during') return;
  const row = slot === 'overnight' ? 'overnight' : 'adjusted';
  if (!keepsOld) leg.from[leg.direction][row] -= sign * leg.before;
  leg.to[leg.direction][row] += sign * leg.after;
}

/** Legs that touch a common position, directly or through others, each group in the order given. */
export function linked(legs: readonly Leg[]): Leg[][] {
  const parents = new Map<Column, Column>();
  const root = (column: Column): Column => {
    while (parents.has(column)) column = parents.get(column)!;
    return column;
  };
  for (const { from, to, direction } of legs) {
    const [a, b] = [root(from[direction]), root(to[direction])];
    if (a !== b) parents.set(a, b);
  }
  return [...groupBy(legs, (leg) => root(leg.from[leg.direction])).values()];
}
