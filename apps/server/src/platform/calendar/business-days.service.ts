import { Injectable } from '@nestjs/common';
import { Calendar, chicagoDate, chicagoInstant } from '#libs/base/calendar';
import type { Finding } from '#libs/base/findings';
import { INSTRUCTION_TYPES, type InstructionType } from '#libs/occ/instructions';
import { closedBusinessDate } from '#libs/occ/screening';
import { CalendarSettings } from './calendar.settings.js';
import { Clock } from './clock.js';
import { findings } from './codes.js';

const CONTRARY_NOTICE_TIME = '18:30';
const CONTRARY_NOTICES: InstructionType[] = ['do-not-exercise', 'expiring-exercise'];

export interface CutOff {
  time: string;
  at: Date;
  types: InstructionType[];
}

@Injectable()
export class BusinessDays {
  readonly calendar: Calendar;
  readonly rules: CalendarSettings['calendar'];

  constructor(
    settings: CalendarSettings,
    private readonly clock: Clock,
  ) {
    this.rules = settings.calendar;
    this.calendar = new Calendar(this.rules);
  }

  /** Today in Chicago if OCC is open, else the next open day. */
  current(): string {
    return this.calendar.businessDate(this.clock.now());
  }

  cutOffTime(type: InstructionType): string | undefined {
    return this.rules.cutOffs[type] ?? this.rules.cutOffs.default;
  }

  /** Its cut-off or, where it has none, the exchanges' time for contrary notices. For warnings only. */
  dueTime(type: InstructionType): string {
    return this.cutOffTime(type) ?? CONTRARY_NOTICE_TIME;
  }

  /** The types of the current business date that may no longer leave without a person's word. */
  lateTypes(date: string): InstructionType[] {
    if (!this.rules.enforce || date !== this.current()) return [];
    return this.cutOffs(date).flatMap(({ at, types }) => (at <= this.clock.now() ? types : []));
  }

  /** Whether it is this many minutes before the time on that date, or later. */
  isNear(date: string, time: string, minutes: number): boolean {
    return chicagoInstant(date, time).getTime() <= this.clock.now().getTime() + minutes * 60_000;
  }

  /** Earliest first. */
  cutOffs(date: string): CutOff[] {
    const times = [...new Set(Object.values(this.rules.cutOffs))].sort();
    return times
      .map((time) => ({
        time,
        at: chicagoInstant(date, time),
        types: INSTRUCTION_TYPES.filter((type) => this.cutOffTime(type) === time),
      }))
      .filter(({ types }) => types.length);
  }

  /** What the calendar and the clock say to an instruction of this type and date, submitted now. */
  judge(type: InstructionType, date: string, forceLate: boolean, contractDate?: string): Finding[] {
    const refuse = this.rules.enforce ? findings.error : findings.warning;
    const current = this.current();
    const fix = `Leave the date out, or give the current business date, ${current}.`;
    const closed = closedBusinessDate(date, this.calendar, this.rules.enforce ? 'error' : 'warning', fix);
    if (closed.length) return closed;
    const hasExpiredBy = (day: string) => (contractDate ? contractDate < day : CONTRARY_NOTICES.includes(type));
    if (date < current) {
      const advice = hasExpiredBy(current) ? 'The series has expired since, so no other date will do. Call OCC.' : fix;
      return [refuse('past-date', 'businessDate', `The business date ${date} has passed. ${advice}`)];
    }
    if (date > current)
      return [findings.warning('later-date', 'businessDate', `It will not be sent before its business date, ${date}.`)];

    const verdict: Finding[] = [];
    const cutOff = this.cutOffTime(type);
    if (cutOff && this.hasCome(date, cutOff)) {
      const late = `The cut-off for ${type} on ${date} was ${cutOff} in Chicago.`;
      const advice =
        CONTRARY_NOTICES.includes(type) || hasExpiredBy(this.calendar.next(date))
          ? 'The series will have expired by the next business date. Call OCC now, and if it will still take this, force it with a lateReason.'
          : 'Give the next business date, or force it with a lateReason.';
      verdict.push(
        forceLate
          ? findings.warning('after-cut-off', 'businessDate', `${late} It is sent all the same, and OCC may refuse it.`)
          : refuse('after-cut-off', 'businessDate', `${late} ${advice}`),
      );
    }
    if (CONTRARY_NOTICES.includes(type) && this.hasCome(date, CONTRARY_NOTICE_TIME)) {
      const message = `The exchanges want contrary notices by ${CONTRARY_NOTICE_TIME} in Chicago. Check that this one was filed in time.`;
      verdict.push(findings.warning('after-contrary-notice-time', 'businessDate', message));
    }
    return verdict;
  }

  describeToday() {
    const now = this.clock.now();
    const businessDate = this.current();
    return {
      now,
      businessDate,
      openToday: businessDate === chicagoDate(now),
      previousBusinessDate: this.calendar.previous(businessDate),
      nextBusinessDate: this.calendar.next(businessDate),
      cutOffs: this.cutOffs(businessDate),
      enforced: this.rules.enforce,
    };
  }

  private hasCome(date: string, time: string): boolean {
    return this.isNear(date, time, 0);
  }
}
