import { Injectable } from '@nestjs/common';
import { DataSource, In } from 'typeorm';
import { contradictsOcc, decideByHand, type Tracked } from '#libs/occ/reconcile';
import { BatchRecords, UNCLAIMED } from '../../instructions/batches/records/batch-records.service.js';
import { BatchEntity } from '../../instructions/batches/records/batch.entity.js';
import { InstructionEntity } from '../../instructions/lifecycle/instruction.entity.js';
import type { Status } from '../../instructions/lifecycle/status.js';
import { Transitions } from '../../instructions/lifecycle/transitions.service.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { conflict, forbidden, found } from '../../platform/http/problem.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { type AcknowledgementEntity, IS_OPEN, isOpen } from '../matching/acknowledgement.entity.js';
import { AcknowledgementsSettings } from '../matching/acknowledgements.settings.js';
import { answerOf, keptAnswer, storeDecisions } from '../matching/answers.js';
import { AT_OCC, Effects, markDisputed } from '../matching/effects.service.js';
import { Matcher } from '../matching/matcher.service.js';
import { trackedById } from '../matching/tracked.js';
import { Watch } from '../matching/watch.service.js';
import type { DismissFileBody, MatchBody, OutcomeBody } from './acknowledgements.schemas.js';

type Closed = Pick<AcknowledgementEntity, 'id' | 'member' | 'instructionId'> & { key: string; was: string };

/** What an operator can do about answers and their lack. The caller must already be known to see what it names by id. */
@Injectable()
export class ByHand {
  constructor(
    private readonly db: DataSource,
    private readonly sweeps: Sweeps,
    private readonly matcher: Matcher,
    private readonly effects: Effects,
    private readonly watch: Watch,
    private readonly batches: BatchRecords,
    private readonly transitions: Transitions,
    private readonly journal: Journal,
    private readonly settings: AcknowledgementsSettings,
  ) {}

  match(caller: Caller, id: string, { instructionId, reason }: MatchBody): Promise<void> {
    const actor = caller.name;
    return this.act(async (tx) => {
      const answer = answerOf(await keptAnswer(tx, id), this.settings.acknowledgements.codes);
      if (!isOpen(answer.status)) throw conflict(`Answer ${id} is already ${answer.status}.`);
      const tracked = await trackedById(tx, instructionId);
      const isDisputed = answer.status === 'conflicting' && answer.instructionId === instructionId;
      const decision = decideByHand(answer, answer.record.type, tracked, isDisputed);
      if (typeof decision === 'string') throw conflict(decision);

      if (decision.to && contradictsOcc(tracked, decision.to)) requireApprover(caller, instructionId);
      if (decision.to === 'rejected' && tracked.status === 'accepted' && !tracked.presumed)
        await markDisputed(tx, [instructionId]);
      if (tracked.delivery === 'disowned') await this.reclaimBatch(tx, tracked, actor);
      await this.effects.apply(tx, [[answer, decision]], actor);
      await storeDecisions(tx, [[answer, decision]]);
      await tx.query('UPDATE acknowledgements SET decided_by = $2, decision_reason = $3 WHERE id = $1', [
        id,
        actor,
        reason,
      ]);
      const change = { subject: 'acknowledgement', subjectId: id, member: answer.member ?? null };
      await this.journal.record(tx, actor, { ...change, action: 'matched', reason, data: { instructionId } });
      if (answer.instructionId !== instructionId) await this.withdrawPresumptions(tx, [answer], actor);
      await this.matcher.decide(tx, [answer.key]);
    });
  }

  async dismiss(caller: Caller, id: string, reason: string): Promise<void> {
    if (!(await this.dismissWhere(caller, `id = $4 AND ${IS_OPEN}`, id, reason)))
      throw conflict(`Answer ${id} does not need a person, or no longer does.`);
  }

  /** Only those that fit nothing: the others each need a look. */
  dismissFile(caller: Caller, { fileId, reason }: DismissFileBody): Promise<number> {
    return this.dismissWhere(caller, `file_id = $4 AND status = 'unmatched'`, fileId, reason);
  }

  settleInstruction(caller: Caller, id: string, outcome: OutcomeBody): Promise<void> {
    return this.actOnAllAnswers(async (tx) => {
      const tracked = await trackedById(tx, id);
      const { status, presumed, delivery } = tracked;
      if (delivery !== 'sent') throw conflict(`Instruction ${id} is ${status}, and is not known to have reached OCC.`);
      if (status === outcome.status && !presumed) throw conflict(`Instruction ${id} is already ${status}.`);
      const undoesAcceptance = status === 'accepted' && outcome.status !== 'accepted';
      const heard = [...tracked.heard, ...(await conflictingAnswers(tx, id))];
      if (undoesAcceptance || contradictsOcc({ ...tracked, heard }, outcome.status)) requireApprover(caller, id);
      // OCC said that it had one that waits for the other firm, and has not said otherwise.
      if (undoesAcceptance || (status === 'pending-contra' && outcome.status !== 'accepted'))
        await markDisputed(tx, [id]);
      await this.settle(tx, caller, [{ id }], outcome, AT_OCC);
    });
  }

  settleBatch(caller: Caller, batchId: string, outcome: OutcomeBody): Promise<number> {
    return this.actOnAllAnswers(async (tx) => {
      const batch = await tx.findOneBy(BatchEntity, { id: batchId });
      found(batch && caller.sees(batch.member) ? batch : null, `batch ${batchId}`);
      const silent = await tx.find(InstructionEntity, { select: { id: true }, where: { batchId, status: 'sent' } });
      if (!silent.length) throw conflict(`No instruction of batch ${batchId} is sent and unanswered.`);
      await this.settle(tx, caller, silent, outcome, ['sent']);
      return silent.length;
    });
  }

  private async settle(tx: Transaction, caller: Caller, moves: { id: string }[], outcome: OutcomeBody, from: Status[]) {
    const transition = { to: outcome.status, from, actor: caller.name, reason: outcome.reason, isKnown: true };
    await this.transitions.apply(
      tx,
      transition,
      moves.map(({ id }) => ({ id, data: { byHand: true } })),
    );
  }

  private dismissWhere(caller: Caller, condition: string, value: string, reason: string) {
    const { name: actor, members } = caller;
    return this.act(async (tx) => {
      const closed = await rows<Closed>(
        tx,
        `UPDATE acknowledgements SET status = 'dismissed', decided_by = $1, decision_reason = $2
         FROM (SELECT id, status FROM acknowledgements WHERE ($3::text[] IS NULL OR member = ANY($3)) AND ${condition}) AS open (open_id, was)
         WHERE id = open_id RETURNING id, member, instruction_id AS "instructionId", match_key AS key, was`,
        [actor, reason, members, value],
      );
      const overruled = closed.find(({ was }) => was === 'conflicting');
      if (overruled) requireApprover(caller, overruled.instructionId);
      const dismissal = { subject: 'acknowledgement', action: 'dismissed', reason };
      await this.journal.record(
        tx,
        actor,
        closed.map(({ id, member }) => ({ ...dismissal, subjectId: id, member })),
      );
      await this.withdrawPresumptions(tx, closed, actor);
      await this.matcher.decide(
        tx,
        closed.map(({ key }) => key),
      );
      return closed.length;
    });
  }

  /** An acceptance that came before its instruction left stood in for that instruction's own. It no longer does. */
  private async withdrawPresumptions(tx: Transaction, answers: { instructionId?: string | null }[], actor: string) {
    const ids = answers.flatMap(({ instructionId }) => instructionId ?? []);
    const presumed = await tx.find(InstructionEntity, { select: { id: true }, where: { id: In(ids), presumed: true } });
    const reason = 'The answer that it was presumed accepted on is not its own.';
    await this.transitions.apply(
      tx,
      { to: 'sent', from: ['accepted'], actor, reason },
      presumed.map(({ id }) => ({ id })),
    );
  }

  private async reclaimBatch(tx: Transaction, { batchId }: Tracked, actor: string): Promise<void> {
    const batch = await this.batches.lock(tx, batchId ?? '');
    if (batch.status === 'abandoned' || batch.status === 'sent') return;
    const reason = 'It was settled as not sent, but OCC has answered one of its instructions.';
    await this.batches.markSent(tx, batch, { actor, reason, set: UNCLAIMED });
  }

  /** OCC's word may be stored and not yet matched. A person must not get in before it. */
  private async actOnAllAnswers<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    if ((await rows(this.db.manager, 'SELECT FROM unread_answers LIMIT 1')).length)
      await this.sweeps.run('acknowledgements');
    return this.act(work);
  }

  private async act<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    const result = await this.matcher.inTurn(work);
    await this.watch.look();
    return result;
  }
}

const conflictingAnswers = (tx: Transaction, id: string) =>
  rows<Tracked['heard'][number]>(
    tx,
    `SELECT meaning, outcome FROM acknowledgements WHERE instruction_id = $1 AND status = 'conflicting'`,
    [id],
  );

function requireApprover(caller: Caller, id: string | null): void {
  if (!caller.has('approver'))
    throw forbidden(`This goes against OCC's word on instruction ${id}, so it needs an approver.`);
}
