import { DateTime } from 'luxon';
import { requireDate } from './dates.js';

export const CHICAGO = 'America/Chicago';

// A zone look-up costs microseconds and nearly every call asks about the same day, so the last day is kept.
let lastDay = { date: '', from: 0, until: 0 };

/** The date on a Chicago calendar at that instant. */
export function chicagoDate(now: Date): string {
  const time = now.getTime();
  if (time >= lastDay.from && time < lastDay.until) return lastDay.date;

  const midnight = DateTime.fromMillis(time, { zone: CHICAGO }).startOf('day');
  if (!midnight.isValid) throw new RangeError('An invalid Date has no date in Chicago.');
  lastDay = { date: midnight.toISODate(), from: midnight.toMillis(), until: midnight.plus({ days: 1 }).toMillis() };
  return lastDay.date;
}

/**
 * The instant at which Chicago's clocks show `time` (`HH:mm`) on `date`.
 * A time that spring skips falls an hour later; one that autumn repeats is its first occurrence.
 */
export function chicagoInstant(date: string, time: string): Date {
  if (!/^([01]\d|2[0-3]):[0-5]\d$/.test(time)) {
    throw new RangeError(`${JSON.stringify(time)} is not a time of day: write HH:mm, from 00:00 to 23:59.`);
  }
  const local = DateTime.fromISO(`${requireDate(date)}T${time}`, { zone: CHICAGO });
  // Left alone, luxon settles a repeated time by the season in which the program runs.
  return new Date(Math.min(...local.getPossibleOffsets().map((reading) => reading.toMillis())));
}
