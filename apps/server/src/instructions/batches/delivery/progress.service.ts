import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { DataSource, LessThan } from 'typeorm';
import { BusinessDays } from '../../../platform/calendar/business-days.service.js';
import type { Transaction } from '../../../platform/database/sql.js';
import { Lease } from '../../../platform/jobs/lease.js';
import { log } from '../../../platform/process/log.js';
import { type BatchChange, BatchRecords, UNCLAIMED } from '../records/batch-records.service.js';
import { BatchEntity, type Hold, MAY_HAVE_ARRIVED } from '../records/batch.entity.js';
import { BatchesSettings } from '../records/batches.settings.js';
import { LateInstructions } from '../records/late.service.js';
import { pauseOf } from '../records/pause.entity.js';
import type { ClaimedBatch } from './claims.service.js';

const COMMIT_TRIES = 10;

const NO_LEFTOVER = { ...UNCLAIMED, mayHaveLeftover: false };

/** The commits of a delivery. Those of a claimed batch are refused, and give undefined, once it has been taken from the worker. */
@Injectable()
export class Progress {
  constructor(
    private readonly db: DataSource,
    private readonly records: BatchRecords,
    private readonly lease: Lease,
    private readonly late: LateInstructions,
    private readonly days: BusinessDays,
    private readonly settings: BatchesSettings,
  ) {}

  /** Asked at the last moment, since an upload takes time. */
  async mayLeave(batch: BatchEntity): Promise<boolean> {
    if (await pauseOf(this.db.manager, batch.member)) return false;
    return !(await this.late.areIn(batch)) && !this.isOverdue(batch);
  }

  private isOverdue({ businessDate, releasedOn }: BatchEntity): boolean {
    const current = this.days.current();
    return this.days.rules.enforce && businessDate < current && releasedOn !== current;
  }

  /** Wherever in line they stand. */
  async holdOverdue(): Promise<void> {
    await this.late.holdBatched();
    const past = await this.db.manager.findBy(BatchEntity, {
      status: 'pending',
      businessDate: LessThan(this.days.current()),
    });
    for (const { id } of past.filter((batch) => this.isOverdue(batch))) {
      await this.lease.transaction(async (tx) => {
        const batch = await this.records.lock(tx, id);
        if (batch.status === 'pending' && this.isOverdue(batch)) await this.records.change(tx, batch, overdue(batch));
      });
    }
  }

  nameTaken(batch: ClaimedBatch) {
    return this.change(batch, hold('name-taken', 'A different file of that name is already in the outbound folder.'));
  }

  /** Committed before the upload, so that whoever comes next knows what to remove. */
  uploading(batch: ClaimedBatch, location: string, temporaryName: string) {
    const upload = { location, temporaryName, mayHaveLeftover: true };
    return this.ifStillOurs(batch, async (tx) => {
      await tx.update(BatchEntity, batch.id, upload);
      return { ...batch, ...upload };
    });
  }

  async aboutToRename(batch: ClaimedBatch): Promise<ClaimedBatch | undefined> {
    const { location, temporaryName, statusReason } = batch;
    const set = { status: 'renaming' } as const;
    const change = { action: 'renaming', reason: statusReason ?? undefined, data: { location, temporaryName }, set };
    return (await this.change(batch, change)) && { ...batch, ...set };
  }

  withdrawn(batch: ClaimedBatch) {
    const reason = 'The temporary file was removed without being renamed, so nothing has been delivered.';
    return this.change(batch, { action: 'withdrawn', reason, set: { status: 'pending', ...NO_LEFTOVER } });
  }

  unconfirmed(batch: ClaimedBatch, reason: string, { mayHaveLeftover = false } = {}) {
    const set = { status: 'unconfirmed', ...UNCLAIMED, mayHaveLeftover } as const;
    return this.change(batch, { action: 'unconfirmed', reason, set });
  }

  /** Unless the worker has lost the batch, when its failure is of no consequence. */
  async failed({ id, claim }: ClaimedBatch, error: Error): Promise<void> {
    log.warn({ err: error, batch: id }, 'An attempt to deliver a batch failed');
    await this.lease.transaction(async (tx) => {
      const batch = await this.records.lock(tx, id);
      if (batch.claim !== claim) return;
      const wait = Math.min(2 ** batch.failures, this.settings.batches.maxRetrySeconds);
      const nextAttemptAt = () => `clock_timestamp() + interval '${wait} seconds'`;
      const set = { ...UNCLAIMED, nextAttemptAt, failures: batch.failures + 1 };
      // A far server's words may hold what PostgreSQL cannot.
      const reason = error.message.replaceAll('\0', '');
      if (batch.status !== 'pending' && batch.status !== 'renaming') await tx.update(BatchEntity, id, set);
      else await this.records.change(tx, batch, { action: 'failed', reason, set });
    });
  }

  foundSent(batch: ClaimedBatch) {
    const change = { reason: 'Its file was found under the final name.', set: NO_LEFTOVER };
    return this.ifStillOurs(batch, (tx, current) => this.records.markSent(tx, current, change));
  }

  /**
   * This worker's rename has gone through. That is true whoever has the batch now, so it is recorded without a claim.
   * Only this worker may know it, so it waits out a short absence of the database.
   */
  async renamed(delivered: BatchEntity): Promise<void> {
    for (let tries = 1; ; tries++) {
      try {
        return await this.lease.transaction((tx) => this.recordArrival(tx, delivered));
      } catch (error) {
        if (tries === COMMIT_TRIES) throw error;
        await sleep(tries * 200);
      }
    }
  }

  tidied(batch: ClaimedBatch, { wasThere }: { wasThere: boolean }): Promise<void> {
    return this.lease.transaction(async (tx) => {
      await tx.update(BatchEntity, batch.id, NO_LEFTOVER);
      if (!wasThere || batch.status !== 'sent') return;
      await this.records.contradict(
        tx,
        batch,
        'was settled as sent, but its temporary file had not been renamed. OCC may not have it.',
      );
    });
  }

  private async recordArrival(tx: Transaction, { id, temporaryName }: BatchEntity): Promise<void> {
    const batch = await this.records.lock(tx, id);
    const { status } = batch;
    const isLastUpload = batch.temporaryName === temporaryName;
    const wrong = 'was settled as not sent, but had arrived.';
    if (isLastUpload && status === 'sent') {
      await tx.update(BatchEntity, id, NO_LEFTOVER);
    } else if (isLastUpload && MAY_HAVE_ARRIVED.includes(status)) {
      await this.records.markSent(tx, batch, { set: NO_LEFTOVER });
    } else if (status === 'pending' || status === 'held') {
      await this.records.markSent(tx, batch, { reason: `It ${wrong}`, set: NO_LEFTOVER });
    } else {
      await this.records.contradict(tx, batch, `${wrong} It is now ${status}, so OCC may have its instructions twice.`);
    }
  }

  private change(batch: ClaimedBatch, change: BatchChange) {
    return this.ifStillOurs(batch, (tx, current) => this.records.change(tx, current, change));
  }

  private ifStillOurs<T>(
    { id, claim, status }: ClaimedBatch,
    work: (tx: Transaction, current: BatchEntity) => Promise<T>,
  ) {
    return this.lease.transaction(async (tx) => {
      const current = await this.records.lock(tx, id);
      return current.claim === claim && current.status === status ? work(tx, current) : undefined;
    });
  }
}

const hold = (heldFor: Hold, reason: string): BatchChange => ({
  action: 'held',
  reason,
  set: { status: 'held', heldFor, ...UNCLAIMED },
});

const overdue = ({ businessDate }: BatchEntity) =>
  hold('date-passed', `Its business date, ${businessDate}, passed before it could be sent.`);
