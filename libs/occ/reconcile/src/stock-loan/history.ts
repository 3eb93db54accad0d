import type { Calendar } from '#libs/base/calendar';
import type { Day } from './day.js';

/** A business date with trades, positions or an end-of-day message. */
export interface HeldDay {
  businessDate: string;
  hasPositions: boolean;
  hasTrades: boolean;
}

/** What balancing a day needs to know of the days beyond its window. */
export interface History {
  calendar: Calendar;
  /** In date order. */
  held: readonly HeldDay[];
  /** Those trade ids of the day's `unmatchedReclaims` that an earlier day holds as a new loan or a return. */
  originals: ReadonlySet<string>;
}

type Dates = Pick<History, 'calendar' | 'held'>;

export const heldDays = (days: readonly Day[]): HeldDay[] =>
  days
    .filter((day) => day.positions ?? day.trades ?? day.messageCount)
    .map(({ businessDate, positions, trades }) => ({ businessDate, hasPositions: !!positions, hasTrades: !!trades }));

/** A day may be held for its end-of-day message alone, which is for every member of the subscription. */
export const isActive = ({ hasPositions, hasTrades }: HeldDay): boolean => hasPositions || hasTrades;

export const lastHeldBefore = (date: string, held: readonly HeldDay[]): HeldDay | undefined =>
  held.findLast(({ businessDate }) => businessDate < date);

/** A day on which OCC reported is a business day, whatever the calendar says. */
function dayBefore(date: string, { calendar, held }: Dates): string {
  const open = calendar.previous(date);
  const last = lastHeldBefore(date, held)?.businessDate;
  return last && last > open ? last : open;
}

/** The other dates in a day's window. */
export function windowDates(businessDate: string, dates: Dates): { previous: string; earlier: string } {
  const previous = dayBefore(businessDate, dates);
  return { previous, earlier: dayBefore(previous, dates) };
}

/**
 * The days to balance again, in order, when anything arrives for `businessDate`: itself and the next two that are held,
 * or as far as the member's next active day.
 * When trades arrive, pass as `reclaimDays` the later days with a reclaim of that trade date or of one of their ids.
 */
export function affectedDays(businessDate: string, held: readonly HeldDay[], reclaimDays: string[] = []): string[] {
  const later = held.filter((day) => day.businessDate > businessDate);
  const nextActive = later.findIndex(isActive);
  const reached = later.slice(0, nextActive < 0 ? undefined : Math.max(2, nextActive + 1));
  return [...new Set([businessDate, ...reached.map((day) => day.businessDate), ...reclaimDays])].sort();
}
