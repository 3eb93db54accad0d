import { Injectable } from '@nestjs/common';
import type { QueryDeepPartialEntity } from 'typeorm';
import { Clock } from '../../../platform/calendar/clock.js';
import { lock, rows, type Transaction } from '../../../platform/database/sql.js';
import type { ExceptionKind } from '../../../platform/exceptions/exception-kind.js';
import { type Cause, ExceptionsService } from '../../../platform/exceptions/exceptions.service.js';
import { Journal, SYSTEM } from '../../../platform/journal/journal.service.js';
import { type Transition, Transitions } from '../../lifecycle/transitions.service.js';
import { BatchEntity, MAY_HAVE_ARRIVED } from './batch.entity.js';
import { kinds } from './batches.exceptions.js';
import { BatchesSettings } from './batches.settings.js';
import { fileName } from './file-name.js';

const FAILURES_BEFORE_EXCEPTION = 3;

export interface BatchChange {
  action: string;
  actor?: string;
  reason?: string;
  data?: object;
  set?: QueryDeepPartialEntity<BatchEntity>;
}

/** Takes a batch from the worker that has it, whose next commit is then refused. */
export const UNCLAIMED = { claim: null, claimedUntil: null, nextAttemptAt: null };

export const NO_LEFTOVER = { ...UNCLAIMED, mayHaveLeftover: false };

/**
 * Every change of a batch, with its journal entry, its exception and its instructions.
 * Locks are taken in this order: the member, batches by id, their instructions, their exceptions.
 */
@Injectable()
export class BatchRecords {
  constructor(
    private readonly journal: Journal,
    private readonly exceptions: ExceptionsService,
    private readonly transitions: Transitions,
    private readonly clock: Clock,
    private readonly settings: BatchesSettings,
  ) {}

  /**
   * OCC has answered an instruction of each of these batches, so any that is `renaming` or `unconfirmed` was sent.
   * Call it before locking or changing any instruction of theirs. Gives the ids of those that are now `sent`.
   */
  async confirmByAnswer(tx: Transaction, batchIds: string[]): Promise<string[]> {
    const batches = await tx
      .createQueryBuilder(BatchEntity, 'batch')
      .where('batch.id = ANY(:batchIds)', { batchIds })
      .orderBy('batch.id')
      .setLock('pessimistic_write')
      .getMany();
    const answered = batches.filter(({ status }) => MAY_HAVE_ARRIVED.includes(status));
    for (const batch of answered) await this.markSent(tx, batch, { reason: 'OCC answered one of its instructions.' });
    return [...answered, ...batches.filter(({ status }) => status === 'sent')].map(({ id }) => id);
  }

  /** Held while a batch is made or numbered, so that a member's batches commit in the order of their ids. */
  lockMember(tx: Transaction, member: string): Promise<void> {
    return lock(tx, `batches ${member}`);
  }

  lock(tx: Transaction, id: string): Promise<BatchEntity> {
    return tx.findOneOrFail(BatchEntity, { where: { id }, lock: { mode: 'pessimistic_write' } });
  }

  /** The member must be locked. */
  async nextName(tx: Transaction, member: string, businessDate: string) {
    const sequence = ((await tx.maximum(BatchEntity, 'sequence', { member, businessDate })) ?? 0) + 1;
    return { sequence, fileName: fileName(this.settings.batches.fileName, { member, businessDate, sequence }) };
  }

  /** The batch must be locked. */
  async change(tx: Transaction, before: BatchEntity, change: BatchChange): Promise<BatchEntity> {
    const { action, actor = SYSTEM, reason, data, set } = change;
    await tx.update(BatchEntity, before.id, { statusReason: reason ?? null, heldFor: null, ...set });
    const batch = await tx.findOneByOrFail(BatchEntity, { id: before.id });
    const { id, member, status, businessDate, fileName } = batch;
    const about = { status, businessDate, fileName, ...data };
    await this.journal.record(tx, actor, { subject: 'batch', subjectId: id, action, member, reason, data: about });

    const [was, is] = [troubleOf(before), troubleOf(batch)];
    if (was && was !== is) await this.exceptions.resolve(tx, was, [id], actor);
    if (is) await this.exceptions.raise(tx, is, [causeOf(batch, `is ${status}. ${reason ?? ''}`)]);
    return batch;
  }

  async markSent(tx: Transaction, batch: BatchEntity, change: Omit<BatchChange, 'action'>): Promise<BatchEntity> {
    await this.moveInstructions(tx, batch, { to: 'sent', actor: change.actor ?? SYSTEM, reason: change.reason });
    const set = { ...change.set, status: 'sent', sentAt: this.clock.now(), failures: 0, nextAttemptAt: null } as const;
    return this.change(tx, batch, { ...change, action: 'sent', set });
  }

  async moveInstructions(tx: Transaction, { id: batchId }: BatchEntity, transition: Transition): Promise<string[]> {
    const moves = await rows<{ id: string }>(tx, 'SELECT id FROM instructions WHERE batch_id = $1 ORDER BY id', [
      batchId,
    ]);
    return this.transitions.apply(tx, { ...transition, from: ['batched'] }, moves);
  }

  /** `finding` completes "Batch 7 …". */
  contradict(tx: Transaction, batch: BatchEntity, finding: string): Promise<void> {
    return this.exceptions.raise(tx, kinds['batch-settled-wrongly'], [causeOf(batch, finding)]);
  }
}

function troubleOf({ status, failures }: BatchEntity): ExceptionKind | undefined {
  if (status === 'held' || status === 'unconfirmed') return kinds[`batch-${status}`];
  const underWay = status === 'pending' || status === 'renaming';
  return underWay && failures >= FAILURES_BEFORE_EXCEPTION ? kinds['batch-failing'] : undefined;
}

function causeOf({ id, member, businessDate, fileName }: BatchEntity, finding: string): Cause {
  const message = `Batch ${id} (${fileName}) ${finding}`.trim();
  return { key: id, message, member, businessDate, subject: 'batch', subjectId: id };
}
