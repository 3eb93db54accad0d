import { affectedDays, type HeldDay } from '#libs/occ/reconcile';
import type { MessageType } from '../../inbound/dds/message-types.js';

/** Something new or changed for a business date. */
export interface Arrival {
  businessDate: string;
  /** A `limited-trade` came from a key limited to certain members, and changes nothing of any other. */
  type: MessageType | 'books' | 'limited-trade';
  /** None for what concerns every member. */
  members: string[];
}

/** A member's day that has been balanced, or is to be. */
export interface KnownDay {
  businessDate: string;
  isPending: boolean;
  hasOrphans: boolean;
  /** The dates of the trades that its reclaims name or found. */
  reclaimedDates: string[];
}

/** The types that balancing reads, and whether the days after read them too. */
export const CARRIES_FORWARD: Partial<Record<Arrival['type'], boolean>> = {
  'stock-loan-trade': true,
  'limited-trade': true,
  'stock-loan-position': true,
  'stock-loan-adjustment': true,
  'end-of-day': true,
  'eligible-security': false,
  'security-price': false,
  books: false,
};

/** The days of a member whose results the arrivals may change, and those that are newly held or no longer. */
export function dueDays(member: string, arrivals: Arrival[], held: HeldDay[], known: KnownDay[]): string[] {
  const touched = new Set(arrivals.flatMap((arrival) => touchedBy(arrival, member, held, known)));
  const [isHeld, isKnown] = [datesOf(held), datesOf(known)];
  return [...new Set([...isHeld, ...isKnown])].filter(
    (date) => touched.has(date) || isHeld.has(date) !== isKnown.has(date),
  );
}

export const datesOf = (days: { businessDate: string }[]) => new Set(days.map(({ businessDate }) => businessDate));

function touchedBy({ businessDate, type, members }: Arrival, member: string, held: HeldDay[], known: KnownDay[]) {
  const isTrade = type === 'stock-loan-trade' || type === 'limited-trade';
  // Another member's trade still counts towards the end-of-day message.
  if (members.length && !members.includes(member)) return type === 'stock-loan-trade' ? [businessDate] : [];
  if (!CARRIES_FORWARD[type]) return [businessDate];
  // What the reclaims of a pending day rest on is not known yet, and its run may have read the ledger already.
  const mayReclaim = (day: KnownDay) =>
    day.isPending || day.reclaimedDates.includes(businessDate) || (day.hasOrphans && day.businessDate > businessDate);
  return affectedDays(businessDate, held, isTrade ? [...datesOf(known.filter(mayReclaim))] : []);
}
