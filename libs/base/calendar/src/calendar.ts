import { chicagoDate } from './chicago.js';
import { addDays, requireDate, WEEKDAY, weekday } from './dates.js';
import { holidayOn } from './holidays.js';

export interface CalendarOptions {
  /** Weekend days or holidays on which OCC is open all the same. */
  openDays?: readonly string[];
  /** Closures that no rule foresees. */
  closedDays?: readonly string[];
}

/** OCC's business days. */
export class Calendar {
  private readonly openDays: ReadonlySet<string>;
  private readonly closedDays: ReadonlySet<string>;

  constructor({ openDays = [], closedDays = [] }: CalendarOptions = {}) {
    this.openDays = new Set(openDays.map(requireDate));
    this.closedDays = new Set(closedDays.map(requireDate));
    const both = openDays.find((date) => this.closedDays.has(date));
    if (both) throw new RangeError(`${both} is listed as both open and closed: keep it in one list.`);
  }

  /** Words that complete "2026-12-25 is …", or undefined for an open day. */
  whyClosed(date: string): string | undefined {
    if (this.openDays.has(date)) return undefined;
    if (this.closedDays.has(date)) return 'listed as a closed day';
    const day = weekday(date);
    if (day === WEEKDAY.saturday) return 'a Saturday';
    if (day === WEEKDAY.sunday) return 'a Sunday';
    const holiday = holidayOn(date);
    return holiday && `the ${holiday} holiday`;
  }

  isOpen(date: string): boolean {
    return this.whyClosed(date) === undefined;
  }

  /** The first open day after `date`. */
  next(date: string): string {
    return this.step(date, 1);
  }

  /** The last open day before `date`. */
  previous(date: string): string {
    return this.step(date, -1);
  }

  /** Today in Chicago if OCC is open, else the next open day. */
  businessDate(now: Date): string {
    const today = chicagoDate(now);
    return this.isOpen(today) ? today : this.next(today);
  }

  private step(from: string, direction: 1 | -1): string {
    let date = addDays(from, direction);
    while (!this.isOpen(date)) date = addDays(date, direction);
    return date;
  }
}
