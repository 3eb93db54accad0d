import { Injectable } from '@nestjs/common';
import { groupBy, sum } from '#libs/base/collections';
import { INSTRUCTION_TYPES, type InstructionType } from '#libs/occ/instructions';
import { BusinessDays } from '../../../platform/calendar/business-days.service.js';
import { Clock } from '../../../platform/calendar/clock.js';
import { lock, rows, type Transaction } from '../../../platform/database/sql.js';
import { type Cause, ExceptionsService } from '../../../platform/exceptions/exceptions.service.js';
import { Lease } from '../../../platform/jobs/lease.js';
import { Sweeps } from '../../../platform/jobs/sweeps.service.js';
import { IS_UNFINISHED } from '../records/batch.entity.js';
import { kinds } from '../records/batches.exceptions.js';
import { BatchesSettings } from '../records/batches.settings.js';
import { isPaused, Pause } from '../records/pause.entity.js';
import { isDeliveryHeld } from '../records/restore-hold.js';
import { countWaiting } from './queue.js';

const EVERY_SECONDS = 10;

/** A batch that is not sent after this long is held up, even if no attempt has failed. */
const PATIENCE_MS = 60_000;

interface HeldUp {
  member: string;
  type: InstructionType;
  count: number;
  batchId: string | null;
  why: string;
}

/** Tells a person before a cut-off, while what is held up can still be keyed in at OCC. */
@Injectable()
export class Deadlines {
  constructor(
    private readonly exceptions: ExceptionsService,
    private readonly days: BusinessDays,
    private readonly clock: Clock,
    private readonly lease: Lease,
    private readonly settings: BatchesSettings,
    sweeps: Sweeps,
  ) {
    sweeps.define({ name: 'deadlines', schedule: [EVERY_SECONDS], run: () => this.look() });
  }

  look(): Promise<void> {
    return this.lease.transaction(async (tx) => {
      await lock(tx, 'deadlines');
      const date = this.days.current();
      const due = INSTRUCTION_TYPES.filter((type) =>
        this.days.isNear(date, this.days.dueTime(type), this.settings.batches.warnMinutes),
      );
      const withCutOff = due.filter((type) => this.days.cutOffTime(type));
      const heldUp = withCutOff.length ? await this.heldUp(tx, date, withCutOff) : [];
      const byCutOff = groupBy(heldUp, ({ member, type }) => `${member} ${date} ${this.days.dueTime(type)}`);
      await this.exceptions.replace(
        tx,
        kinds['cut-off-at-risk'],
        [...byCutOff].map(([key, some]) => this.atRisk(key, date, some)),
      );

      const [earliest] = due.map((type) => this.days.dueTime(type)).sort();
      const pauses = await tx.find(Pause);
      const causes = pauses.flatMap((pause) =>
        earliest || this.hasOutlastedADay(pause) ? pausedCause(pause, earliest) : [],
      );
      await this.exceptions.replace(tx, kinds['sending-paused'], causes);
    });
  }

  private hasOutlastedADay({ pausedAt }: Pause): boolean {
    return this.days.calendar.businessDate(pausedAt) < this.days.current();
  }

  private async heldUp(tx: Transaction, date: string, types: InstructionType[]): Promise<HeldUp[]> {
    const stuck = await rows<HeldUp>(
      tx,
      `SELECT batches.member, type, count(*)::integer, batches.id AS "batchId",
              'batch ' || batches.id || ' is ' || batches.status || coalesce(': ' || batches.status_reason, '.') AS why
       FROM (SELECT * FROM batches WHERE ${IS_UNFINISHED} AND business_date = $1
               AND (failures > 0 OR status IN ('held', 'unconfirmed') OR created_at <= $3 OR ${isPaused('batches')})) AS batches
       JOIN instructions ON batch_id = batches.id AND type = ANY($2)
       GROUP BY batches.member, type, batches.id, batches.status, batches.status_reason ORDER BY batches.id`,
      [date, types, new Date(this.clock.now().getTime() - PATIENCE_MS)],
    );
    const queued = await rows<HeldUp & { isPaused: boolean }>(
      tx,
      `SELECT member, type, count(*)::integer, ${isPaused('instructions')} AS "isPaused"
       FROM instructions WHERE status = 'queued' AND business_date = $1 AND type = ANY($2) GROUP BY member, type`,
      [date, types],
    );
    const isRestored = await isDeliveryHeld(tx);
    for (const { member, type, count, isPaused } of queued) {
      const waiting = await countWaiting(tx, { member, businessDate: date }, type);
      const add = (some: number, why: string) => stuck.push({ member, type, count: some, batchId: null, why });
      if (isPaused) add(count, 'sending is paused.');
      else if (isRestored) add(count, 'the database was restored, and no batch is made.');
      else if (waiting) add(waiting, 'an earlier instruction on the same position waits for approval.');
    }
    return stuck;
  }

  private atRisk(key: string, businessDate: string, some: HeldUp[]): Cause {
    const [{ member, type, batchId, why }] = some as [HeldUp];
    const count = sum(some.map((each) => each.count));
    const due = `due by ${this.days.dueTime(type)} in Chicago`;
    const message = `Member ${member} has ${count} ${due} that cannot leave, because ${why} Stop them here before you key them in at OCC.`;
    return { key, message, member, businessDate, ...(batchId && { subject: 'batch', subjectId: batchId }) };
  }
}

function pausedCause({ id, member, pausedBy, reason }: Pause, dueTime?: string): Cause {
  const risk = dueTime
    ? `Instructions are due by ${dueTime} in Chicago.`
    : 'It has been since an earlier business date.';
  const message = `Sending is paused for ${member ? `member ${member}` : 'every member'}. ${risk} ${pausedBy} paused it: ${reason}`;
  return { key: id, message, member, subject: 'sending', subjectId: member ?? 'all' };
}
