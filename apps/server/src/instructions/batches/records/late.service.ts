import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { BusinessDays } from '../../../platform/calendar/business-days.service.js';
import { lock, rows, type Transaction } from '../../../platform/database/sql.js';
import { thinned } from '../../../platform/exceptions/crowds.js';
import { type Cause, ExceptionsService } from '../../../platform/exceptions/exceptions.service.js';
import { Lease } from '../../../platform/jobs/lease.js';
import { SYSTEM } from '../../../platform/journal/journal.service.js';
import type { InstructionEntity } from '../../lifecycle/instruction.entity.js';
import { Transitions } from '../../lifecycle/transitions.service.js';
import { BatchRecords } from './batch-records.service.js';
import { BatchEntity, cannotHaveArrived, type MemberDay } from './batch.entity.js';
import { kinds } from './batches.exceptions.js';
import { Packer } from './packer.service.js';

type Held = Pick<InstructionEntity, 'id' | 'type' | 'member' | 'businessDate'> & { crowd: number | null };

/** SQL: $1 is the late types. */
const IS_LATE = 'type = ANY($1) AND late_reason IS NULL';

/** A cut-off holds when an instruction would leave, too. What has missed it waits for an approver, and the rest goes on. */
@Injectable()
export class LateInstructions {
  constructor(
    private readonly db: DataSource,
    private readonly records: BatchRecords,
    private readonly packer: Packer,
    private readonly transitions: Transitions,
    private readonly exceptions: ExceptionsService,
    private readonly days: BusinessDays,
    private readonly lease: Lease,
  ) {
    transitions.listen(['queued', 'cancelled'], async (tx, ids, { from }) => {
      const select = 'SELECT FROM instructions WHERE id = ANY($1) AND held_late LIMIT 1';
      if (from?.includes('pending-approval') && (await rows(tx, select, [ids])).length) await this.look(tx);
    });
  }

  /** The member must be locked. */
  async holdQueued(tx: Transaction, { member, businessDate }: MemberDay): Promise<void> {
    const types = this.days.lateTypes(businessDate);
    if (!types.length) return;
    const late = await rows<Pick<Held, 'id' | 'type'>>(
      tx,
      `UPDATE instructions SET held_late = true
       WHERE ${IS_LATE} AND status = 'queued' AND member = $2 AND business_date = $3 RETURNING id, type`,
      [types, member, businessDate],
    );
    if (!late.length) return;
    const moves = late.map(({ id, type }) => {
      return {
        id,
        reason: `Its cut-off, ${this.days.cutOffTime(type)} in Chicago, passed before it could leave.`,
        data: { late: true },
      };
    });
    await this.transitions.apply(tx, { to: 'pending-approval', from: ['queued'], actor: SYSTEM }, moves);
    await this.look(tx);
  }

  async areIn({ id, businessDate }: BatchEntity, db: EntityManager = this.db.manager): Promise<boolean> {
    const types = this.days.lateTypes(businessDate);
    const select = `SELECT FROM instructions WHERE batch_id = $2 AND ${IS_LATE} LIMIT 1`;
    return types.length > 0 && (await rows(db, select, [types, id])).length > 0;
  }

  /** Takes them out of the batches that wait. One whose upload may be whole is first withdrawn, by its next attempt. */
  async holdBatched(): Promise<void> {
    const businessDate = this.days.current();
    if (!this.days.lateTypes(businessDate).length) return;
    const where = { status: 'pending', businessDate } as const;
    for (const seen of await this.db.manager.find(BatchEntity, { where, order: { id: 'ASC' } })) {
      if (cannotHaveArrived(seen) && (await this.areIn(seen)))
        await this.lease.transaction((tx) => this.takeOut(tx, seen));
    }
  }

  private async takeOut(tx: Transaction, { id, member }: BatchEntity): Promise<void> {
    await this.records.lockMember(tx, member);
    const batch = await this.records.lock(tx, id);
    if (batch.status !== 'pending' || !cannotHaveArrived(batch)) return;
    const why = { actor: SYSTEM, reason: 'A cut-off passed before it could be sent.' };
    await this.packer.repack(tx, batch, why, () => this.holdQueued(tx, batch));
  }

  private async look(tx: Transaction): Promise<void> {
    await lock(tx, 'late instructions');
    const held = await thinned<Held>(
      tx,
      `SELECT id, type, member, business_date AS "businessDate" FROM instructions WHERE status = 'pending-approval' AND held_late`,
      'member, "businessDate"',
    );
    await this.exceptions.replace(tx, kinds['instruction-late'], held.map(causeOf));
  }
}

function causeOf({ id, type, member, businessDate, crowd }: Held): Cause {
  const about = { member, businessDate };
  const advice = 'has not been sent, and waits for an approver to send it with a reason.';
  if (!crowd)
    return {
      ...about,
      key: id,
      subject: 'instruction',
      subjectId: id,
      message: `Instruction ${id} (${type}) missed its cut-off. It ${advice}`,
    };
  const message = `${crowd} instructions of member ${member} missed their cut-off on ${businessDate}. Each ${advice}`;
  return { ...about, key: `${member} ${businessDate}`, message };
}
