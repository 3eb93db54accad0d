import { addDays, type Calendar, chicagoInstant } from '#libs/base/calendar';
import type { Expectation } from '../dds/dds.settings.js';

/** Some messages of one type and business date. */
interface Arrival {
  type: string;
  members: string[];
}

export const keyOf = ({ type, member }: Expectation): string => `${type}/${member ?? ''}`;

export const dueAt = ({ by, nextDay }: Expectation, businessDate: string): Date =>
  chicagoInstant(nextDay ? addDays(businessDate, 1) : businessDate, by);

/** A report that names no member, such as the prices, is every member's. */
export const meets = ({ type, members }: Arrival, expected: Expectation): boolean =>
  type === expected.type && (!expected.member || !members.length || members.includes(expected.member));

/** The business dates since `from` whose report should be in by now. */
export function datesDue(expected: Expectation, from: string, now: Date, calendar: Calendar): string[] {
  const dates: string[] = [];
  for (let date = calendar.next(addDays(from, -1)); dueAt(expected, date) <= now; date = calendar.next(date))
    dates.push(date);
  return dates;
}
