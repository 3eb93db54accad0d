import { Injectable } from '@nestjs/common';
import { chunked } from '#libs/base/collections';
import { batchFooter, batchHeader, batchLine, type BatchOptions } from '#libs/occ/instructions';
import { Archive } from '../../../platform/archive/archive.service.js';
import { Clock } from '../../../platform/calendar/clock.js';
import { rows, type Transaction } from '../../../platform/database/sql.js';
import { Transitions } from '../../lifecycle/transitions.service.js';
import { BatchRecords, UNCLAIMED } from './batch-records.service.js';
import { BatchEntity, cannotHaveArrived, IS_UNFINISHED, type MemberDay, PLACE } from './batch.entity.js';
import { BatchesSettings } from './batches.settings.js';

const HEADER_LINES = 2;

interface Why {
  actor: string;
  reason: string;
}

/** Puts queued instructions into a batch, with its file. Their member must be locked. */
@Injectable()
export class Packer {
  constructor(
    private readonly records: BatchRecords,
    private readonly transitions: Transitions,
    private readonly archive: Archive,
    private readonly clock: Clock,
    private readonly settings: BatchesSettings,
  ) {}

  async pack(tx: Transaction, day: MemberDay, ids: string[], actor: string, inPlaceOf?: string): Promise<BatchEntity> {
    const name = await this.records.nextName(tx, day.member, day.businessDate);
    const contents = { ...(await this.storeFile(tx, name.fileName, day, ids)), instructionCount: ids.length };
    const created = { status: 'pending', createdBy: actor, createdAt: this.clock.now() } as const;
    const batch = tx.create(BatchEntity, { ...day, ...name, ...contents, ...created, inPlaceOf });
    await tx.insert(BatchEntity, batch);

    const { singleLine } = this.settings.batches;
    const moves = ids.map((id, index) => {
      const place = { batchId: batch.id, batchLine: singleLine ? 1 : HEADER_LINES + index + 1 };
      return { id, ...place, data: place };
    });
    await this.transitions.apply(tx, { to: 'batched', actor }, moves);
    return this.records.change(tx, batch, { action: 'created', actor, data: { ...contents, inPlaceOf } });
  }

  /**
   * A batch's bytes never change. To take some instructions out, it is abandoned and all go back to the queue, where
   * `takeOut` moves some on. The rest make a new batch in its place in line. It must be locked, and `cannotHaveArrived`.
   */
  async repack(
    tx: Transaction,
    batch: BatchEntity,
    { actor, reason }: Why,
    takeOut: () => Promise<unknown>,
  ): Promise<void> {
    const { id, member, businessDate, inPlaceOf, heldFor, statusReason, releasedOn } = batch;
    const requeued = await this.records.moveInstructions(tx, batch, {
      to: 'queued',
      actor,
      reason: `Batch ${id} is made anew. ${reason}`,
    });
    await this.records.change(tx, batch, {
      action: 'abandoned',
      actor,
      reason,
      data: { requeue: true },
      set: { status: 'abandoned', ...UNCLAIMED },
    });
    await takeOut();

    const select = `SELECT id FROM instructions WHERE id = ANY($1) AND status = 'queued' ORDER BY id`;
    const rest = (await rows<{ id: string }>(tx, select, [requeued])).map((instruction) => instruction.id);
    if (!rest.length) return;
    const successor = await this.pack(tx, { member, businessDate }, rest, actor, inPlaceOf ?? id);
    await tx.update(BatchEntity, successor.id, { releasedOn });
    await this.renumberBehind(tx, successor);
    if (heldFor)
      await this.records.change(tx, successor, {
        action: 'held',
        actor,
        reason: statusReason ?? undefined,
        set: { status: 'held', heldFor },
      });
  }

  /** Repacks each batch of these instructions that has not begun to go. None of them joins a batch until the commit. */
  async repackHolding(
    tx: Transaction,
    ids: string[],
    why: Why,
    takeOut: (batch: BatchEntity) => Promise<unknown>,
  ): Promise<void> {
    const whose = 'SELECT DISTINCT member FROM instructions WHERE id = ANY($1) ORDER BY 1';
    for (const { member } of await rows<{ member: string }>(tx, whose, [ids]))
      await this.records.lockMember(tx, member);
    const holding = `SELECT DISTINCT batch_id AS id FROM instructions WHERE id = ANY($1) AND status = 'batched' ORDER BY 1`;
    const batchIds = (await rows<{ id: string }>(tx, holding, [ids])).map(({ id }) => id);
    // All are locked before any instruction is, as a delivery locks them.
    for (const id of batchIds) await this.records.lock(tx, id);
    for (const id of batchIds) {
      const batch = await this.records.lock(tx, id);
      if (cannotHaveArrived(batch)) await this.repack(tx, batch, why, () => takeOut(batch));
    }
  }

  /** Makes those of these instructions that have not begun to go wait for an approver. They are no longer just late. */
  async holdBack(tx: Transaction, reasons: Map<string, string>, actor: string): Promise<void> {
    const [reason] = reasons.values();
    if (!reason) return;
    const ids = [...reasons.keys()];
    const holdQueued = async () => {
      const update = `UPDATE instructions SET held_late = false WHERE id = ANY($1) AND status || '' = 'queued' RETURNING id`;
      const moves = (await rows<{ id: string }>(tx, update, [ids])).map(({ id }) => ({ id, reason: reasons.get(id) }));
      await this.transitions.apply(tx, { to: 'pending-approval', from: ['queued'], actor }, moves);
    };
    await this.repackHolding(tx, ids, { actor, reason }, holdQueued);
    await holdQueued();
  }

  /** A far side may read files in the order of their names, so those behind it in line get later numbers than it has. */
  async renumberBehind(tx: Transaction, { id: first, member, businessDate, inPlaceOf }: BatchEntity): Promise<void> {
    const behind = await rows<{ id: string }>(
      tx,
      `SELECT id FROM batches WHERE member = $1 AND business_date = $2 AND ${IS_UNFINISHED} AND ${PLACE} > $3 ORDER BY ${PLACE}`,
      [member, businessDate, inPlaceOf ?? first],
    );
    for (const { id } of behind) {
      const batch = await this.records.lock(tx, id);
      if (!cannotHaveArrived(batch)) continue;
      const set = { ...(await this.records.nextName(tx, member, businessDate)), heldFor: batch.heldFor, ...UNCLAIMED };
      await this.records.change(tx, batch, {
        action: 'renumbered',
        reason: batch.statusReason ?? undefined,
        data: { was: batch.fileName },
        set,
      });
    }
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

async function messagesOf(tx: Transaction, ids: string[]): Promise<string[]> {
  const found = await rows<{ fixml: string }>(tx, 'SELECT fixml FROM instructions WHERE id = ANY($1) ORDER BY id', [
    ids,
  ]);
  return found.map(({ fixml }) => fixml);
}
