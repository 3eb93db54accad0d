import { Injectable } from '@nestjs/common';
import { groupBy } from '#libs/base/collections';
import type { Outcome, Tracked } from '#libs/occ/reconcile';
import { BatchRecords, UNCLAIMED } from '../../instructions/batches/records/batch-records.service.js';
import { Packer } from '../../instructions/batches/records/packer.service.js';
import type { Status } from '../../instructions/lifecycle/status.js';
import { Transitions } from '../../instructions/lifecycle/transitions.service.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { LARGEST_FEW } from '../../platform/exceptions/crowds.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { Journal, SYSTEM } from '../../platform/journal/journal.service.js';
import { kinds } from './acknowledgements.exceptions.js';
import { type ArrivedAnswer, type Decided, hasChanged } from './answers.js';

/** In the order in which one instruction can take them. */
const OUTCOMES: Outcome[] = ['pending-contra', 'accepted', 'rejected', 'cancelled'];
export const AT_OCC: Status[] = ['sent', ...OUTCOMES];

/** An operator changed a batch while its answers were being decided. They are decided again. */
export class BatchChanged extends Error {}

interface Effect {
  answer: ArrivedAnswer;
  about: Tracked;
  to?: Outcome;
  status: Decided[1]['status'];
}

/** Does to batches and instructions what was decided of their answers. */
@Injectable()
export class Effects {
  constructor(
    private readonly packer: Packer,
    private readonly batches: BatchRecords,
    private readonly transitions: Transitions,
    private readonly journal: Journal,
    private readonly exceptions: ExceptionsService,
  ) {
    transitions.listen(['accepted'], (tx, ids) => this.holdRepairs(tx, ids));
  }

  async apply(tx: Transaction, decided: Decided[], actor: string): Promise<void> {
    const effects = decided
      .filter((each) => each[1].to ?? hasChanged(each))
      .flatMap(([answer, { about, to, status }]): Effect[] => (about ? [{ answer, about, to, status }] : []));
    await this.settleBatches(tx, effects);
    for (const to of OUTCOMES) {
      const moving = effects.filter((effect) => effect.to === to);
      for (const [presumed, alike] of groupBy(moving, ({ status }) => status !== 'matched')) {
        // An acceptance that is overturned has an exception of its own.
        for (const [isKnown, same] of groupBy(alike, ({ about }) => to === 'cancelled' && about.status === 'accepted'))
          await this.transitions.apply(tx, { to, from: AT_OCC, actor, presumed, isKnown }, same.map(moveOf));
      }
    }
    const contradicted = effects.filter(
      ({ answer, status }) => status === 'conflicting' && answer.outcome === 'accepted',
    );
    const disputed = contradicted.map(({ about }) => about.id);
    await markDisputed(tx, disputed);
    await this.holdRepairs(tx, disputed);
    await this.journal.record(tx, actor, effects.filter(({ to }) => !to).map(noteOf));
    await this.exceptions.raise(tx, kinds['acceptance-overturned'], overturned(effects));
  }

  /** OCC has accepted these after all. A repair that has not left would double one, so a person must look first. */
  private async holdRepairs(tx: Transaction, originals: string[]): Promise<void> {
    if (!originals.length) return;
    const repairs = await rows<{ id: string; original: string }>(
      tx,
      `SELECT id, repair_of AS original FROM instructions
       WHERE id = ANY(ARRAY(SELECT repaired_by FROM instructions WHERE id = ANY($1) AND repaired_by IS NOT NULL))
         AND status || '' IN ('queued', 'batched')`,
      [originals],
    );
    const why = (original: string) =>
      `OCC has accepted instruction ${original}, which this repairs, so this may double it.`;
    await this.packer.holdBack(tx, new Map(repairs.map(({ id, original }) => [id, why(original)])), SYSTEM);
  }

  private async settleBatches(tx: Transaction, effects: Effect[]): Promise<void> {
    const batchesOf = (delivery: Tracked['delivery'], status: Effect['status']) => {
      const found = effects.filter((effect) => effect.about.delivery === delivery && effect.status === status);
      return [...new Set(found.flatMap(({ about }) => about.batchId ?? []))];
    };
    const inDoubt = batchesOf('in-doubt', 'matched');
    if (inDoubt.length && (await this.batches.confirmByAnswer(tx, inDoubt)).length < inDoubt.length)
      throw new BatchChanged();
    for (const id of batchesOf('disowned', 'conflicting')) {
      const batch = await this.batches.lock(tx, id);
      if (batch.status !== 'pending') continue;
      const reason = 'OCC has answered one of its instructions, so sending it again may send it twice.';
      const set = { status: 'held', heldFor: 'operator', ...UNCLAIMED } as const;
      await this.batches.change(tx, batch, { action: 'held', reason, set });
    }
  }
}

/** Whatever these are shown as, they may have taken effect, so the same again is a likely duplicate. */
export async function markDisputed(tx: Transaction, ids: string[]): Promise<void> {
  if (ids.length) await tx.query('UPDATE instructions SET disputed = true WHERE id = ANY($1)', [ids]);
}

const dataOf = ({ id, messageId, meaning }: ArrivedAnswer) => ({ acknowledgementId: id, messageId, meaning });

/** `Txt` may be OCC's reason, or only the instruction's own remarks. */
function reasonOf({ answer: { record, meaning }, about: { instruction }, to }: Effect): string | undefined {
  const remarks = 'remarks' in instruction ? instruction.remarks : 'all' in instruction ? 'ALL' : undefined;
  const given = record.reason ?? (record.text && !remarks?.startsWith(record.text) ? record.text : undefined);
  return (
    given ?? (to === 'rejected' || to === 'cancelled' ? `OCC reports it as ${meaning}, with no reason.` : undefined)
  );
}

function moveOf(effect: Effect) {
  const { answer, about, status } = effect;
  if (status === 'matched') return { id: about.id, reason: reasonOf(effect), data: dataOf(answer) };
  const reason = 'Presumed accepted: OCC accepted the same before it was sent.';
  return { id: about.id, reason, data: { ...dataOf(answer), presumed: true } };
}

function noteOf(effect: Effect) {
  const { answer, about, status } = effect;
  const change = { subject: 'instruction', subjectId: about.id, member: about.instruction.account.member };
  return { ...change, action: 'answered', reason: reasonOf(effect), data: { ...dataOf(answer), status } };
}

function overturned(effects: Effect[]): Cause[] {
  const undone = effects.filter(
    ({ about, to }) => about.status === 'accepted' && (to === 'rejected' || to === 'cancelled'),
  );
  return [...groupBy(undone, ({ about }) => about.batchId).values()].flatMap((ofBatch) => {
    const isCrowd = ofBatch.length > LARGEST_FEW;
    return ofBatch
      .slice(0, isCrowd ? 1 : undefined)
      .map(({ answer, about: { id, batchId, instruction, presumed } }) => {
        const cause = { key: answer.id, member: instruction.account.member, businessDate: instruction.businessDate };
        const was = presumed ? 'presumed accepted' : 'accepted';
        const message = isCrowd
          ? `OCC has rejected or reversed ${ofBatch.length} instructions of batch ${batchId} that were ${was}.`
          : `Instruction ${id} was ${was}, and OCC now reports it as ${answer.meaning}.`;
        return { ...cause, message, subject: isCrowd ? 'batch' : 'instruction', subjectId: (isCrowd && batchId) || id };
      });
  });
}
