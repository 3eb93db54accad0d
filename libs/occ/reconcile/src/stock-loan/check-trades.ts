import { compareText } from '#libs/base/collections';
import { type Difference, positionName } from './breaks.js';
import type { Day, Movement } from './day.js';

type Reclaim = Movement & { tradeId: string };

/** The day's reclaims of trades that it does not hold itself, one for each trade id. */
export function unmatchedReclaims({ trades = [] }: Day): Reclaim[] {
  const reclaims = trades
    .filter((trade): trade is Reclaim => trade.isReclaim && trade.tradeId !== undefined)
    .sort((a, b) => compareText(a.reportId, b.reportId) || compareText(a.direction, b.direction));
  const unmatched = new Map(reclaims.map((reclaim) => [reclaim.tradeId, reclaim]));
  for (const trade of trades) if (!trade.isReclaim && trade.tradeId) unmatched.delete(trade.tradeId);
  return [...unmatched.values()];
}

/** `orphan-reclaim`. A reclaim of a trade from a day that we do not hold proves nothing. */
export function checkReclaims(day: Day, originals: ReadonlySet<string>, tradeDays: ReadonlySet<string>): Difference[] {
  return unmatchedReclaims(day)
    .filter(({ tradeId, tradeDate }) => !originals.has(tradeId) && tradeDays.has(tradeDate))
    .map((reclaim) => ({
      kind: 'orphan-reclaim',
      position: reclaim,
      direction: reclaim.direction,
      tradeId: reclaim.tradeId,
      measure: 'messages',
      expected: 1,
      actual: 0,
      message:
        `OCC reclaims trade ${reclaim.tradeId} of ${reclaim.tradeDate}, ${reclaim.quantity} shares on ` +
        `${positionName(reclaim, reclaim.direction)}, but that trade never arrived. Ask OCC to send that day's trades again.`,
    }));
}

/** `message-count`. */
export function checkMessageCount({ messageCount }: Day): Difference[] {
  if (!messageCount || messageCount.sent === messageCount.received) return [];
  const { sent, received } = messageCount;
  const advice =
    sent > received
      ? "Ask OCC to send the day's trades again."
      : 'Look for trades of another subscription or environment.';
  const message = `OCC's end-of-day message counts ${sent} trade messages, but ${received} arrived. ${advice}`;
  return [{ kind: 'message-count', measure: 'messages', expected: sent, actual: received, message }];
}
