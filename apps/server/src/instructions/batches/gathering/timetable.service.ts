import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { addDays, chicagoDate } from '#libs/base/calendar';
import { BusinessDays } from '../../../platform/calendar/business-days.service.js';
import { Clock } from '../../../platform/calendar/clock.js';
import { type Cause, ExceptionsService } from '../../../platform/exceptions/exceptions.service.js';
import { Lease } from '../../../platform/jobs/lease.js';
import { Sweeps } from '../../../platform/jobs/sweeps.service.js';
import { SYSTEM } from '../../../platform/journal/journal.service.js';
import type { MemberDay } from '../records/batch.entity.js';
import { kinds } from '../records/batches.exceptions.js';
import { BatchesSettings } from '../records/batches.settings.js';
import { Gatherer } from './gatherer.service.js';
import { countWaiting, queuedDays, type Wanted } from './queue.js';

const URGENT_EVERY_SECONDS = 2;

/** When batches are made without being asked for. */
@Injectable()
export class Timetable {
  constructor(
    private readonly db: DataSource,
    private readonly gatherer: Gatherer,
    private readonly lease: Lease,
    private readonly exceptions: ExceptionsService,
    private readonly days: BusinessDays,
    private readonly clock: Clock,
    private readonly settings: BatchesSettings,
    sweeps: Sweeps,
  ) {
    sweeps.define({
      name: 'batches',
      schedule: scheduleOf(settings, Object.values(days.rules.cutOffs)),
      run: () => this.sendQueued(),
    });
    sweeps.define({ name: 'urgent-batches', schedule: [URGENT_EVERY_SECONDS], run: () => this.sendUrgent() });
  }

  private async sendQueued(): Promise<void> {
    const through = this.days.current();
    if (this.days.rules.enforce && through !== chicagoDate(this.clock.now())) return;
    await this.gatherer.gather(await queuedDays(this.db.manager, { through }), SYSTEM);
  }

  /** What cannot wait for the next run: its cut-off is upon it, or its date has passed and a person must be told. */
  private async sendUrgent(): Promise<void> {
    const urgent = await queuedDays(this.db.manager, this.urgentNow());
    await this.gatherer.gather(urgent, SYSTEM);
    const causes: Cause[] = [];
    for (const day of urgent) {
      const count = await countWaiting(this.db.manager, day);
      if (count) causes.push(waitingCause(day, count));
    }
    await this.lease.transaction((tx) => this.exceptions.replace(tx, kinds['instructions-waiting'], causes));
  }

  private urgentNow(): Wanted {
    const businessDate = this.days.current();
    const soon = this.clock.now().getTime() + this.settings.batches.minutesBeforeCutOff * 60_000;
    const types = this.days.cutOffs(businessDate).flatMap(({ at, types }) => (at.getTime() <= soon ? types : []));
    const dayBefore = addDays(businessDate, -1);
    return { through: this.days.rules.enforce ? dayBefore : undefined, closing: { businessDate, types } };
  }
}

function scheduleOf({ batches }: BatchesSettings, cutOffs: string[]): (number | string)[] {
  const lastRuns = cutOffs.map((time) => daily(time, batches.minutesBeforeCutOff));
  const regular = batches.everySeconds ? [batches.everySeconds] : [];
  return [...regular, ...batches.times.map((time) => daily(time)), ...lastRuns];
}

/** A cron pattern. It never reaches back into the day before. */
function daily(time: string, minutesEarlier = 0): string {
  const minutes = Math.max(0, Number(time.slice(0, 2)) * 60 + Number(time.slice(3)) - minutesEarlier);
  return `${minutes % 60} ${Math.floor(minutes / 60)} * * *`;
}

function waitingCause({ member, businessDate }: MemberDay, count: number): Cause {
  const message = `Member ${member} has ${count} queued for ${businessDate} that cannot go before an earlier instruction on the same position is approved or declined.`;
  return { key: `${member} ${businessDate}`, message, member, businessDate };
}
