import { groupBy, sum } from '#libs/base/collections';
import { isReady } from '../fills/fill.js';
import { byTime } from '../fills/fold.js';
import { apportion } from './apportion.js';
import { available, lotOf } from './check.js';
import type { AllocationMethod, FreeFill, Receiver } from './request.js';

export interface StandingRule {
  name: string;
  /** The exchange's whole account, or its start followed by `*`. */
  account: string;
  /** Shares are whole numbers above zero, and count against their sum: 2 and 1 are two thirds and one third. */
  receivers: { account: Receiver['account']; share: number }[];
  /** `pro-rata` by default. */
  method?: AllocationMethod;
}

/** With a business date and the executing member added, it is a request for `planAllocations`. */
export interface Proposal {
  rule: string;
  fills: FreeFill[];
  receivers: Receiver[];
  method: AllocationMethod;
}

/**
 * One proposal for each account, contract, side and trade date, and for each leg of a spread, by the first rule that
 * fits. A fill with a CMTA number is already given up, and is left to an operator.
 */
export function proposeAllocations(fills: readonly FreeFill[], rules: readonly StandingRule[]): Proposal[] {
  const open = fills
    .filter((free) => isReady(free.fill) && !free.fill.cmta && available(free) > 0)
    .sort((a, b) => byTime(a.fill, b.fill));
  return [...groupBy(open, ({ fill }) => fill.account)].flatMap(([account, own]) => {
    const rule = rules.find((each) => account !== undefined && fits(each, account));
    if (!rule) return [];
    const trades = groupBy(own, ({ fill }) => (fill.spreadId ? fill.tradeDate + fill.spreadId : lotOf(fill)));
    return [...trades.values()].flatMap((trade) => propose(trade, rule));
  });
}

const fits = ({ account: pattern }: StandingRule, account: string): boolean =>
  pattern.endsWith('*') ? account.startsWith(pattern.slice(0, -1)) : account === pattern;

/** `trade` is one lot of outright fills, or the legs of one spread. */
function propose(trade: FreeFill[], { name, receivers, method = 'pro-rata' }: StandingRule): Proposal[] {
  const lots = [...groupBy(trade, ({ fill }) => lotOf(fill)).values()];
  const freeIn = (lot: FreeFill[]) => sum(lot.map(available));
  // Whole spreads are split, not single legs, so that each receiver's legs keep their ratio.
  const untouched = trade.every((free) => available(free) === free.fill.quantity);
  const spreads = untouched ? lots.map(freeIn).reduce(greatestCommonDivisor) : undefined;
  return lots.map((fills) => {
    const units = spreads ?? freeIn(fills);
    const split = apportion(
      units,
      receivers.map(({ share }) => share),
    );
    const all = receivers.map(({ account }, at) => ({ account, quantity: (split[at] ?? 0) * (freeIn(fills) / units) }));
    return { rule: name, fills, receivers: all.filter(({ quantity }) => quantity > 0), method };
  });
}

const greatestCommonDivisor = (a: number, b: number): number => (b ? greatestCommonDivisor(b, a % b) : a);
