import { chicagoDate, type Calendar } from '#libs/base/calendar';
import { groupBy } from '#libs/base/collections';
import type { FillReport, Side } from '../report.js';

export interface Identified<Report = FillReport> {
  tradeDate: string;
  execId: string;
  side: Side;
  reports: Report[];
}

/** A session opens at 17:00 in Chicago, and belongs to the next day. */
const OPENS_BEFORE_MIDNIGHT = 7 * 3_600_000;

const sessionOf = ({ originalTime, time }: FillReport): Date =>
  new Date(Date.parse(originalTime ?? time) + OPENS_BEFORE_MIDNIGHT);

/** Sorts reports into fills. Left over are the restatements of quotes whose executions have not come. */
export function identify<Report extends FillReport>(reports: readonly Report[], calendar: Calendar) {
  const fills: Identified<Report>[] = [];
  const unmatched: Report[] = [];
  for (const [execId, sameId] of groupBy(reports, (report) => report.execId)) {
    for (const [tradeDate, sameDay] of groupBy(sameId, tradeDates(sameId, calendar))) {
      const sides = (['buy', 'sell'] as const).filter((side) => sameDay.some((report) => report.side === side));
      if (!sides.length) sameDay.forEach((report) => unmatched.push(report));
      for (const side of sides) {
        fills.push({ tradeDate, execId, side, reports: sameDay.filter((report) => (report.side ?? side) === side) });
      }
    }
  }
  return { fills, unmatched };
}

/** Of the reports with a fill's ExecID, those of its trade date and side. */
export function reportsOfFill<Report extends FillReport>(
  { tradeDate, side }: Pick<Identified, 'tradeDate' | 'side'>,
  sameId: readonly Report[],
  calendar: Calendar,
): Report[] {
  return (
    identify(sameId, calendar).fills.find((fill) => fill.tradeDate === tradeDate && fill.side === side)?.reports ?? []
  );
}

/**
 * An ExecID is unique only within a trade date, which busts, corrections and quotes do not state. They take the date
 * of an execution in the same session, and failing that the calendar's.
 */
function tradeDates(sameId: readonly FillReport[], calendar: Calendar): (report: FillReport) => string {
  const stated = new Map<string, string>();
  if (sameId.some((report) => !report.tradeDate)) {
    for (const report of sameId) {
      if (report.type === 'fill' && report.tradeDate) stated.set(chicagoDate(sessionOf(report)), report.tradeDate);
    }
  }
  return (report) =>
    report.tradeDate ?? stated.get(chicagoDate(sessionOf(report))) ?? calendar.businessDate(sessionOf(report));
}
