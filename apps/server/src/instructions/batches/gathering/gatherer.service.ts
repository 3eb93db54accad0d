import { Injectable } from '@nestjs/common';
import { BusinessDays } from '../../../platform/calendar/business-days.service.js';
import type { Transaction } from '../../../platform/database/sql.js';
import { Lease } from '../../../platform/jobs/lease.js';
import { Courier } from '../delivery/courier.service.js';
import { BatchRecords } from '../records/batch-records.service.js';
import { type BatchEntity, type MemberDay } from '../records/batch.entity.js';
import { BatchesSettings } from '../records/batches.settings.js';
import { LateInstructions } from '../records/late.service.js';
import { Packer } from '../records/packer.service.js';
import { pauseOf } from '../records/pause.entity.js';
import { isDeliveryHeld } from '../records/restore-hold.js';
import { takeQueued } from './queue.js';

/** Turns queued instructions into batches. */
@Injectable()
export class Gatherer {
  constructor(
    private readonly records: BatchRecords,
    private readonly lease: Lease,
    private readonly packer: Packer,
    private readonly late: LateInstructions,
    private readonly days: BusinessDays,
    private readonly courier: Courier,
    private readonly settings: BatchesSettings,
  ) {}

  /** A failure with one member's is thrown only once the others have gone. */
  async gather(days: MemberDay[], actor: string): Promise<BatchEntity[]> {
    const made: BatchEntity[] = [];
    const failures: unknown[] = [];
    for (const day of days) {
      await this.gatherDay(day, actor).then(
        (batches) => made.push(...batches),
        (error: unknown) => failures.push(error),
      );
    }
    if (failures.length) throw failures[0];
    return made;
  }

  private async gatherDay(day: MemberDay, actor: string): Promise<BatchEntity[]> {
    const made: BatchEntity[] = [];
    for (;;) {
      const batch = await this.lease.transaction((tx) => this.make(tx, day, actor));
      if (!batch) return made;
      made.push(batch);
      await this.courier.wake();
      if (batch.instructionCount < this.settings.batches.maxInstructions) return made;
    }
  }

  private async make(tx: Transaction, day: MemberDay, actor: string): Promise<BatchEntity | undefined> {
    await this.records.lockMember(tx, day.member);
    await this.late.holdQueued(tx, day);
    // A batch whose date has passed is held, not sent, and is how a person comes to know.
    const isOverdue = this.days.rules.enforce && day.businessDate < this.days.current();
    if ((await isDeliveryHeld(tx)) || (!isOverdue && (await pauseOf(tx, day.member)))) return undefined;
    const ids = await takeQueued(tx, day, this.settings.batches.maxInstructions);
    if (!ids.length) return undefined;

    return this.packer.pack(tx, day, ids, actor);
  }
}
