import { Calendar, chicagoInstant } from '#libs/base/calendar';

/** Runs at the real pace, but through the current business date: there is a day to show even on a Sunday night. */
export class DemoClock {
  readonly businessDate: string;
  private offset = 0;

  constructor(realNow: Date) {
    this.businessDate = new Calendar().businessDate(realNow);
    this.skipTo('08:00');
  }

  now(): Date {
    return new Date(Date.now() + this.offset);
  }

  skipTo(chicagoTime: string): void {
    this.offset = chicagoInstant(this.businessDate, chicagoTime).getTime() - Date.now();
  }
}
