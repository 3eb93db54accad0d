import { compareText } from '#libs/base/collections';
import { timeAdjustments } from './balance.js';
import { type Account, accountOf } from './breaks.js';
import { type Day, type Direction, DIRECTIONS, type Window } from './day.js';
import { isLikelySpinOff, legsOf, post } from './legs.js';
import { rulesOf, type StockLoanOptions } from './settings.js';
import { Sheet } from './sheet.js';

export interface IntradayPosition {
  account: Account;
  counterparty: string;
  cusip: string;
  direction: Direction;
  /** In the last positions received. */
  reported: number;
  /** By adjustments that those do not show yet. */
  adjusted: number;
  traded: number;
  quantity: number;
}

/** The positions now: those of `last.day`, moved by the adjustments still due and by the days `since`. */
export function intradayPositions(
  last: Pick<Window, 'day' | 'previous'>,
  since: readonly Day[],
  options: StockLoanOptions,
): IntradayPosition[] {
  const rules = rulesOf(options);
  const { day, previous } = last;
  const due = timeAdjustments(new Sheet(day, previous.positions), day, previous, rules)
    .filter(({ leg, slot }) => slot === 'later' && (previous.positions ?? leg.from[leg.direction].end === leg.before))
    .map(({ leg }) => leg.adjustment);
  const sheet = new Sheet({ ...day, positions: [], trades: since.flatMap(({ trades = [] }) => trades) }, day.positions);
  for (const leg of [{ ...day, adjustments: [...new Set(due)] }, ...since].flatMap((each) => legsOf(each, sheet)))
    post({ leg, slot: 'overnight', keepsOld: isLikelySpinOff(leg) });

  return [...sheet.lines]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([, line]) =>
      DIRECTIONS.map((direction) => {
        const { opening: reported, overnight: adjusted, traded } = line[direction];
        const { counterparty, cusip } = line.id;
        const account = accountOf(rules.member, line.id);
        return {
          account,
          counterparty,
          cusip,
          direction,
          reported,
          adjusted,
          traded,
          quantity: reported + adjusted + traded,
        };
      }),
    )
    .filter(({ reported, adjusted, traded }) => reported || adjusted || traded);
}
