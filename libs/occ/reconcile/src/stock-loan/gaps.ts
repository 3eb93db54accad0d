import { groupBy } from '#libs/base/collections';
import { adjustedCusips } from './balance.js';
import type { Break } from './breaks.js';
import type { Day, Window } from './day.js';
import { type History, isActive, lastHeldBefore } from './history.js';
import type { Sheet } from './sheet.js';

export const GAP_KINDS = ['missing-positions', 'missing-trades', 'missing-adjustments'] as const;

/** Something that has not arrived. It stands in for the breaks that its absence would raise. */
export interface Gap {
  key: string;
  kind: (typeof GAP_KINDS)[number];
  /** The first business date that it covers. */
  businessDate: string;
  /** The last. */
  through: string;
  message: string;
}

const gap = (member: string, kind: Gap['kind'], businessDate: string, through: string, message: string): Gap => ({
  key: `${businessDate}/${member}/${kind}`,
  kind,
  businessDate,
  through,
  message,
});

/** The unbroken run of days without positions that ends just before this one. None are due before a member begins. */
export function missingPositions(member: string, window: Window, { held, calendar }: History): Gap[] {
  const last = lastHeldBefore(window.day.businessDate, held);
  const hasBegun = lastHeldBefore(window.day.businessDate, held.filter(isActive));
  if (!last || !hasBegun || window.previous.positions) return [];
  const from = last.hasPositions ? calendar.next(last.businessDate) : last.businessDate;
  const through = window.previous.businessDate;
  const message =
    `No positions have arrived for ${from === through ? from : `${from} to ${through}`}, so nothing proves how ` +
    `${window.day.businessDate} starts. Load the files, or list the day as closed if OCC was.`;
  return [gap(member, 'missing-positions', from, through, message)];
}

const isOfTheDay = ({ kind }: Break) => kind === 'quantity' || kind === 'missing-position';

export interface Absence {
  gaps: Gap[];
  explains: (item: Break) => boolean;
}

/**
 * A day without trades looks like a day whose trades are lost, until positions move. One that moves is shown as its
 * own break, which says more than a gap would.
 */
export function missingTrades(member: string, day: Day, breaks: readonly Break[]): Absence | undefined {
  if (day.trades || day.messageCount?.sent === 0) return undefined;
  // The `message-count` break already says that they are missing.
  if (day.messageCount) return { gaps: [], explains: isOfTheDay };
  const moved = breaks.filter(isOfTheDay).length;
  if (moved < 2) return undefined;
  const { businessDate } = day;
  const message = `${moved} positions moved on ${businessDate}, but no trades have arrived for it. Load the day's trades.`;
  return { gaps: [gap(member, 'missing-trades', businessDate, businessDate, message)], explains: isOfTheDay };
}

const FEWEST_FOR_A_CORPORATE_ACTION = 3;

/** Most days have no adjustments report. The sign of a lost one is that every position in a security breaks at once. */
export function missingAdjustments(member: string, window: Window, sheet: Sheet, breaks: Break[]): Absence | undefined {
  const lacking = [window.previous, window.day].filter((day) => !day.adjustments).map((day) => day.businessDate);
  const adjusted = adjustedCusips(window.previous, window.day);
  const isUnexplained = (item: Break) => (isOfTheDay(item) || item.kind === 'carry-over') && !item.offsetBy;
  const broken = groupBy(breaks.filter(isUnexplained), ({ cusip }) => cusip!);
  if (!lacking.length || !broken.size) return undefined;
  const lines = groupBy(sheet.lines.values(), ({ id }) => id.cusip);
  const cusips = new Set<string | null>();
  for (const [cusip, items] of broken) {
    const held = lines
      .get(cusip)!
      .filter(({ loan, borrow }) => loan.opening || borrow.opening || loan.start || borrow.start);
    const positions = new Set(items.map(({ account, counterparty }) => JSON.stringify([account, counterparty])));
    if (!adjusted.has(cusip) && positions.size >= Math.max(FEWEST_FOR_A_CORPORATE_ACTION, held.length))
      cusips.add(cusip);
  }
  if (!cusips.size) return undefined;
  const { businessDate } = window.day;
  const message =
    `Every position in ${[...cusips].sort().join(', ')} changed as in a corporate action, but no adjustments report ` +
    `has arrived for ${lacking.join(' or ')}. Load it, or ask OCC for it.`;
  return {
    gaps: [gap(member, 'missing-adjustments', businessDate, businessDate, message)],
    explains: (item) => isUnexplained(item) && cusips.has(item.cusip),
  };
}
