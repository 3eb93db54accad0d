import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { InstructionEntity } from '../../instructions/lifecycle/instruction.entity.js';
import { type Transition, Transitions } from '../../instructions/lifecycle/transitions.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import { lock, rows, type Transaction } from '../../platform/database/sql.js';
import { thinned } from '../../platform/exceptions/crowds.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { RejectEntity } from './reject.entity.js';
import { kinds } from './rejects.exceptions.js';

type Touched = Pick<InstructionEntity, 'id' | 'member' | 'businessDate'>;
type OpenReject = Touched &
  Pick<InstructionEntity, 'type' | 'statusReason'> & { batchId: string; crowd: number | null };

const TOUCHED = 'rejects.id, rejects.member, rejects.business_date AS "businessDate"';

/** Every change of a reject. Its instruction's row is locked before its own. */
@Injectable()
export class RejectRecords {
  constructor(
    private readonly db: DataSource,
    private readonly journal: Journal,
    private readonly exceptions: ExceptionsService,
    private readonly clock: Clock,
    transitions: Transitions,
  ) {
    transitions.listen(['rejected'], (tx, ids) => this.open(tx, ids));
    transitions.listen(['cancelled'], (tx, ids, { actor }) => this.reopenOriginals(tx, ids, actor));
    transitions.listen(['accepted', 'cancelled'], (tx, ids, transition) => this.withdraw(tx, ids, transition));
    transitions.listen(['sent', 'pending-contra', 'accepted', 'rejected'], async (tx, ids, transition) => {
      if (!transition.from?.includes('rejected')) return;
      if (transition.to === 'sent' || transition.to === 'pending-contra') await this.withdraw(tx, ids, transition);
      if (transition.to !== 'accepted') await exceptions.resolve(tx, kinds['repair-superfluous'], ids);
      await this.relinkOriginals(tx, ids, transition.actor);
    });
  }

  async lock(tx: Transaction, id: string): Promise<RejectEntity> {
    const original = await tx.findOneOrFail(InstructionEntity, { where: { id }, lock: { mode: 'for_no_key_update' } });
    return { ...(await tx.findOneByOrFail(RejectEntity, { id })), original };
  }

  /** The reject must be locked and open, as for `close`. */
  async link(tx: Transaction, { id, member }: RejectEntity, repair: InstructionEntity, actor: string): Promise<void> {
    await tx.update(InstructionEntity, id, { repairedBy: repair.id });
    await tx.update(InstructionEntity, repair.id, { repairOf: id });
    await tx.update(RejectEntity, id, { status: 'repaired', settledBy: actor, settledAt: this.clock.now() });
    await this.journal.record(tx, actor, { ...changeOf({ id, member }, 'repaired'), data: { repairId: repair.id } });
  }

  async close(tx: Transaction, reject: RejectEntity, reason: string, actor: string): Promise<void> {
    const closing = { settledBy: actor, settledAt: this.clock.now(), closingReason: reason };
    await tx.update(RejectEntity, reject.id, { status: 'closed', ...closing });
    await this.journal.record(tx, actor, { ...changeOf(reject, 'reject-closed'), reason });
  }

  /** Makes the exceptions those of the rejects that are open. */
  look(): Promise<void> {
    return this.db.transaction(async (tx) => {
      await lock(tx, 'rejects');
      const open = await thinned<OpenReject>(
        tx,
        `SELECT ${TOUCHED}, type, status_reason AS "statusReason", batch_id AS "batchId"
         FROM rejects JOIN instructions USING (id) WHERE rejects.status = 'open'`,
        '"batchId"',
      );
      await this.exceptions.replace(tx, kinds['reject-open'], open.map(causeOf));
    });
  }

  private async open(tx: Transaction, ids: string[]): Promise<void> {
    await tx.query(
      `INSERT INTO rejects (id, status, member, business_date, rejected_at)
       SELECT id, CASE WHEN repaired_by IS NULL THEN 'open' ELSE 'repaired' END, member, business_date, updated_at
       FROM instructions WHERE id = ANY($1)
       ON CONFLICT (id) DO UPDATE SET status = excluded.status, rejected_at = excluded.rejected_at,
                                      settled_by = NULL, settled_at = NULL, closing_reason = NULL`,
      [ids],
    );
  }

  private async reopenOriginals(tx: Transaction, cancelled: string[], actor: string): Promise<void> {
    const reopened = await rows<Touched>(
      tx,
      `WITH original AS (
         UPDATE instructions SET repaired_by = NULL
         WHERE (id, repaired_by) IN (SELECT repair_of, id FROM instructions WHERE id = ANY($1) AND repair_of IS NOT NULL)
         RETURNING id, status)
       UPDATE rejects SET status = 'open', settled_by = NULL, settled_at = NULL FROM original
       WHERE rejects.id = original.id AND original.status = 'rejected' RETURNING ${TOUCHED}`,
      [cancelled],
    );
    const reason = 'Its repair was cancelled.';
    await this.journal.record(
      tx,
      actor,
      reopened.map((reject) => ({ ...changeOf(reject, 'reject-reopened'), reason })),
    );
  }

  /** A repair that was not cancelled after all is its original's again, so that no second one is made. */
  private async relinkOriginals(tx: Transaction, ids: string[], actor: string): Promise<void> {
    const relinked = await rows<Touched & { repairId: string }>(
      tx,
      `WITH original AS (
         UPDATE instructions SET repaired_by = repair.id
         FROM (SELECT id, repair_of FROM instructions WHERE id = ANY($1) AND repair_of IS NOT NULL) AS repair
         WHERE instructions.id = repair.repair_of AND repaired_by IS NULL RETURNING instructions.id, repaired_by)
       UPDATE rejects SET status = 'repaired', settled_by = $2, settled_at = $3 FROM original
       WHERE rejects.id = original.id AND rejects.status = 'open' RETURNING ${TOUCHED}, repaired_by AS "repairId"`,
      [ids, actor, this.clock.now()],
    );
    const changes = relinked.map((reject) => ({
      ...changeOf(reject, 'repaired'),
      data: { repairId: reject.repairId },
    }));
    await this.journal.record(tx, actor, changes);
  }

  /** These instructions were not rejected after all. */
  private async withdraw(tx: Transaction, ids: string[], { to, actor }: Transition): Promise<void> {
    const reason = `The instruction turned out to be ${to}.`;
    const closed = await rows<Touched & { repairId: string | null }>(
      tx,
      `UPDATE rejects SET status = 'closed', settled_by = $2, settled_at = $3, closing_reason = $4 WHERE id = ANY($1) AND status <> 'closed'
       RETURNING ${TOUCHED}, (SELECT repaired_by FROM instructions WHERE id = rejects.id) AS "repairId"`,
      [ids, actor, this.clock.now(), reason],
    );
    await this.journal.record(
      tx,
      actor,
      closed.map((reject) => ({ ...changeOf(reject, 'reject-closed'), reason })),
    );
    const causes = closed.flatMap(({ id, member, businessDate, repairId }) => {
      if (to !== 'accepted' || !repairId) return [];
      const message = `Instruction ${id} is accepted after all, so its repair, instruction ${repairId}, may double it.`;
      return { key: id, message, member, businessDate, subject: 'instruction', subjectId: repairId };
    });
    await this.exceptions.raise(tx, kinds['repair-superfluous'], causes);
  }
}

/** A reject's story is part of its instruction's timeline. */
const changeOf = ({ id, member }: Pick<Touched, 'id' | 'member'>, action: string) => ({
  subject: 'instruction',
  subjectId: id,
  member,
  action,
});

function causeOf({ id, member, businessDate, type, statusReason, batchId, crowd }: OpenReject): Cause {
  const about = { member, businessDate };
  if (!crowd)
    return {
      ...about,
      key: id,
      subject: 'reject',
      subjectId: id,
      message: `Instruction ${id} (${type}) was rejected: ${statusReason}`,
    };
  const message = `${crowd} rejects of batch ${batchId} are open. The first, instruction ${id}: ${statusReason}`;
  return { ...about, key: `batch ${batchId}`, subject: 'batch', subjectId: batchId, message };
}
