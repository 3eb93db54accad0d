import { Injectable } from '@nestjs/common';
import { DataSource, LessThan } from 'typeorm';
import { BusinessDays } from '../../../platform/calendar/business-days.service.js';
import { rows, type Transaction } from '../../../platform/database/sql.js';
import { Lease } from '../../../platform/jobs/lease.js';
import { log } from '../../../platform/process/log.js';
import { type BatchChange, BatchRecords, NO_LEFTOVER, UNCLAIMED } from '../records/batch-records.service.js';
import { BatchEntity, type Hold, isDirect, PLACE } from '../records/batch.entity.js';
import { BatchesSettings } from '../records/batches.settings.js';
import { LateInstructions } from '../records/late.service.js';
import { Packer } from '../records/packer.service.js';
import { pauseOf } from '../records/pause.entity.js';
import type { ClaimedBatch } from './claims.service.js';

type Sealed = Pick<BatchEntity, 'sealedSha256' | 'sealedSize' | 'sealedWith'>;

/** Long enough for a pause or a cut-off to be dealt with by whoever looks next. */
const IN_A_MOMENT = () => `clock_timestamp() + interval '1 second'`;

/** The commits of a delivery. Those of a claimed batch are refused, and give undefined, once it has been taken from the worker. */
@Injectable()
export class Progress {
  constructor(
    private readonly db: DataSource,
    private readonly records: BatchRecords,
    private readonly lease: Lease,
    private readonly late: LateInstructions,
    private readonly packer: Packer,
    private readonly days: BusinessDays,
    private readonly settings: BatchesSettings,
  ) {}

  /** Asked at the last moment, since an upload takes time. */
  async mayLeave(batch: BatchEntity): Promise<boolean> {
    if (await pauseOf(this.db.manager, batch.member)) return false;
    return !(await this.late.areIn(batch)) && !this.isOverdue(batch);
  }

  isOurs({ id, claim, status }: ClaimedBatch): Promise<boolean> {
    return this.db.manager.existsBy(BatchEntity, { id, claim, status });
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

  nameTaken(batch: ClaimedBatch, by: 'same' | 'different' | 'unseen') {
    if (by === 'same')
      return this.unconfirmed(
        batch,
        'The same file is already in the outbound folder, from an upload that is not on record.',
      );
    const reason =
      by === 'different'
        ? 'A different file of that name is already in the outbound folder.'
        : 'The far side refuses its name, which it has been sent before.';
    return this.change(batch, hold('name-taken', reason));
  }

  /** It may not leave just now, and nothing was begun. */
  putBack(batch: ClaimedBatch) {
    return this.ifStillOurs(batch, (tx) =>
      tx.update(BatchEntity, batch.id, { ...UNCLAIMED, nextAttemptAt: IN_A_MOMENT }),
    );
  }

  sealed(batch: ClaimedBatch, sealed: Sealed, store: (tx: Transaction) => Promise<void>) {
    return this.ifStillOurs(batch, async (tx, current) => {
      await store(tx);
      const reason = current.statusReason ?? undefined;
      await this.records.change(tx, current, { action: 'sealed', reason, data: sealed, set: sealed });
      return { ...batch, ...sealed };
    });
  }

  /** A worker that wakes late may still open the old name, and on some servers that would empty a good file. */
  renumbered(batch: ClaimedBatch): Promise<ClaimedBatch | undefined> {
    return this.lease.transaction(async (tx) => {
      await this.records.lockMember(tx, batch.member);
      const current = await this.records.lock(tx, batch.id);
      if (current.claim !== batch.claim || current.status !== 'pending') return undefined;
      const set = { ...(await this.records.nextName(tx, batch.member, batch.businessDate)), uploadStage: null };
      const reason = `${batch.fileName} may have been opened, and left without any instruction. That name is not used again.`;
      await this.records.change(tx, current, { action: 'renumbered', reason, set });
      return { ...batch, ...set };
    });
  }

  /** A batch whose name was spent or taken has got a later number than those that wait behind it. */
  async keepNamesInOrder({ id, inPlaceOf, member, businessDate, sequence, claim }: ClaimedBatch): Promise<void> {
    const overtaking = `SELECT FROM batches WHERE member = $1 AND business_date = $2
                          AND status IN ('pending', 'held') AND ${PLACE} > $3 AND sequence < $4 LIMIT 1`;
    if (!(await rows(this.db.manager, overtaking, [member, businessDate, inPlaceOf ?? id, sequence])).length) return;
    await this.lease.transaction(async (tx) => {
      await this.records.lockMember(tx, member);
      const current = await this.records.lock(tx, id);
      if (current.claim === claim) await this.packer.renumberBehind(tx, current);
    });
  }

  /** Committed before the upload, so that whoever comes next knows what to remove, or which name is spent. */
  uploading(batch: ClaimedBatch, location: string, temporaryName: string | null) {
    const uploadStage = temporaryName ? 'short' : 'opened';
    return this.note(batch, {
      location,
      temporaryName,
      mayHaveLeftover: Boolean(temporaryName),
      uploadId: batch.claim,
      uploadStage,
    });
  }

  /** The far side refused the final name, so the batch is as it was `before`. */
  notOpened(before: ClaimedBatch) {
    return this.note(before, { uploadId: before.uploadId, uploadStage: before.uploadStage });
  }

  /** From here on OCC may have it, or a part of it under its final name. */
  async atLastStep(batch: ClaimedBatch, uploadStage: 'short' | 'whole'): Promise<ClaimedBatch | undefined> {
    if (batch.status === 'renaming') return this.note(batch, { uploadStage });
    const { location, temporaryName, statusReason } = batch;
    const set = { status: 'renaming', uploadStage } as const;
    const change = { action: 'renaming', reason: statusReason ?? undefined, data: { location, temporaryName }, set };
    return (await this.change(batch, change)) && { ...batch, ...set };
  }

  /** The worker that had leave to write the end has not. That is so even if the batch has been taken from it. */
  async stoppedShort(batch: ClaimedBatch): Promise<ClaimedBatch | undefined> {
    const where = { id: batch.id, uploadId: batch.claim, uploadStage: 'whole' } as const;
    await this.db.manager.update(BatchEntity, where, { uploadStage: 'short' });
    return (await this.isOurs(batch)) ? { ...batch, uploadStage: 'short' } : undefined;
  }

  withdrawn(batch: ClaimedBatch, { keepClaim = false } = {}) {
    const reason = isDirect(batch)
      ? 'Its file was stopped before it was whole, so nothing has been delivered.'
      : 'The temporary file was removed without being renamed, so nothing has been delivered.';
    const uploadStage = isDirect(batch) ? 'opened' : null;
    const set = { status: 'pending', mayHaveLeftover: false, uploadStage, ...(!keepClaim && UNCLAIMED) } as const;
    return this.change(batch, { action: 'withdrawn', reason, set });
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

  private note(batch: ClaimedBatch, set: Partial<Omit<BatchEntity, 'claim'>>): Promise<ClaimedBatch | undefined> {
    return this.ifStillOurs(batch, async (tx) => {
      await tx.update(BatchEntity, batch.id, set);
      return { ...batch, ...set };
    });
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
