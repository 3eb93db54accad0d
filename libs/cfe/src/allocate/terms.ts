import { isDeepStrictEqual } from 'node:util';
import { quoted } from '#libs/base/findings';
import { isReady, type Fill, type ReadyFill } from '../fills/fill.js';

/** OCC's Account # field takes the start of the exchange's 16 characters. */
const ACCOUNT_LENGTH = 10;

/** What an allocation repeats from its fill, by Cboe's "OCC Clearing Reference". */
export const termsOf = (fill: ReadyFill) => ({
  tradeType: fill.tradeType ?? 'regular',
  tradeDate: fill.tradeDate,
  orderId: fill.orderId,
  tradeId: fill.execId,
  instrument: fill.instrument,
  price: fill.price,
  side: fill.side,
  positionEffect: fill.positionEffect,
  executingBroker: fill.executingBroker,
  spreadLeg: fill.spreadRole === 'leg',
  spreadId: fill.spreadId,
  account: { type: fill.accountType, customerAccount: fill.account?.slice(0, ACCOUNT_LENGTH).trimEnd() },
});

/**
 * Why allocations made from `before` no longer stand now that the fill is `after`; undefined if they do.
 * A second source that only adds an account or an id changes nothing.
 */
export function whyStale(before: Fill, after: Fill | undefined): string | undefined {
  if (!isReady(before)) return undefined;
  const fill = `Fill ${before.id}`;
  if (!after) return `${fill} has turned out to be of another trade date.`;
  if (after.status === 'busted') return `${fill} was busted.`;
  if (!isReady(after))
    return [`${fill} is now ${after.status}.`, ...after.findings.map(({ message }) => message)].join(' ');
  if (after.cmta && !before.cmta) return `${fill} has turned out to carry CMTA number ${after.cmta}.`;
  const changed = (['price', 'quantity', 'instrument'] as const).find(
    (name) => !isDeepStrictEqual(before[name], after[name]),
  );
  return changed && `${fill} changed in ${changed}, from ${quoted(before[changed])} to ${quoted(after[changed])}.`;
}
