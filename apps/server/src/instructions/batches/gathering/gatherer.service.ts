import { Injectable } from '@nestjs/common';
import { chunked } from '#libs/base/collections';
import { batchFooter, batchHeader, batchLine, type BatchOptions } from '#libs/occ/instructions';
import { Archive } from '../../../platform/archive/archive.service.js';
import { Clock } from '../../../platform/calendar/clock.js';
import type { Transaction } from '../../../platform/database/sql.js';
import { Lease } from '../../../platform/jobs/lease.js';
import { Transitions } from '../../lifecycle/transitions.service.js';
import { Courier } from '../delivery/courier.service.js';
import { BatchRecords } from '../records/batch-records.service.js';
import { BatchEntity } from '../records/batch.entity.js';
import { BatchesSettings } from '../records/batches.settings.js';
import { isDeliveryHeld } from '../records/restore-hold.js';
import { type MemberDay, messagesOf, takeQueued } from './queue.js';

const HEADER_LINES = 2;

/** Turns queued instructions into batches. */
@Injectable()
export class Gatherer {
  constructor(
    private readonly records: BatchRecords,
    private readonly lease: Lease,
    private readonly transitions: Transitions,
    private readonly archive: Archive,
    private readonly courier: Courier,
    private readonly clock: Clock,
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
    if (await isDeliveryHeld(tx)) return undefined;
    await this.records.lockMember(tx, day.member);
    const ids = await takeQueued(tx, day, this.settings.batches.maxInstructions);
    if (!ids.length) return undefined;

    const name = await this.records.nextName(tx, day.member, day.businessDate);
    const contents = { ...(await this.storeFile(tx, name.fileName, day, ids)), instructionCount: ids.length };
    const created = { status: 'pending', createdBy: actor, createdAt: this.clock.now() } as const;
    const batch = tx.create(BatchEntity, { ...day, ...name, ...contents, ...created });
    await tx.insert(BatchEntity, batch);

    const { singleLine } = this.settings.batches;
    const moves = ids.map((id, index) => {
      const place = { batchId: batch.id, batchLine: singleLine ? 1 : HEADER_LINES + index + 1 };
      return { id, ...place, data: place };
    });
    for (const chunk of chunked(moves)) await this.transitions.apply(tx, { to: 'batched', actor }, chunk);
    return this.records.change(tx, batch, { action: 'created', actor, data: contents });
  }

  private async storeFile(tx: Transaction, name: string, { businessDate }: MemberDay, ids: string[]) {
    const content = fixmlFile(tx, businessDate, ids, this.settings.batches);
    const file = await this.archive.spoolOurOwn(name, content);
    await this.archive.store(tx, file).finally(() => file.close());
    return { sha256: file.sha256, size: file.size };
  }
}

async function* fixmlFile(tx: Transaction, businessDate: string, ids: string[], options: BatchOptions) {
  yield Buffer.from(batchHeader(businessDate, ids.length, options));
  for (const chunk of chunked(ids)) {
    const messages = await messagesOf(tx, chunk);
    yield Buffer.from(messages.map((message) => batchLine(message, options)).join(''));
  }
  yield Buffer.from(batchFooter(options));
}
