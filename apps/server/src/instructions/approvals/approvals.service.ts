import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { declaredCodes, isError, quoted, suggest } from '#libs/base/findings';
import type { InstructionType } from '#libs/occ/instructions';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { lock, rows, type Transaction } from '../../platform/database/sql.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import type { Caller } from '../../platform/http/caller.js';
import { conflict, forbidden, invalid } from '../../platform/http/problem.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { StartError } from '../../platform/process/start-error.js';
import { ApprovalSettings } from '../intake/approval.settings.js';
import { WITH_ITS_REQUEST } from '../lifecycle/status.js';
import { Transitions } from '../lifecycle/transitions.service.js';
import { kinds } from './approvals.exceptions.js';

/**
 * An instruction with the rest of its request, or all that wait from an upload, which the caller must be known to see.
 * Or all that missed their cut-off.
 */
export type Subject = { subject: 'instruction' | 'upload'; id: string } | { subject: 'late'; member?: string };

/** Waiting instructions that share their fate. */
interface Waiting {
  ids: string[];
  uploadId: string | null;
  type: InstructionType;
  member: string;
  businessDate: string;
  submittedBy: string;
  onBehalfOf: string | null;
  forced: boolean;
  heldLate: boolean;
}

@Injectable()
export class ApprovalsService {
  constructor(
    private readonly db: DataSource,
    private readonly transitions: Transitions,
    private readonly exceptions: ExceptionsService,
    private readonly days: BusinessDays,
    private readonly settings: ApprovalSettings,
    sweeps: Sweeps,
  ) {
    sweeps.define({ name: 'approvals', schedule: [30], run: () => db.transaction((tx) => this.watch(tx)) });
  }

  /** A misspelt code would hold nothing, and nobody would know. */
  onModuleInit(): void {
    const unknown = this.settings.approval.warnings.find((code) => !declaredCodes().includes(code));
    if (!unknown) return;
    const meant = suggest(unknown, declaredCodes());
    throw new StartError(
      `approval.warnings: ${quoted(unknown)} is no finding's code.${meant ? ` Did you mean ${meant}?` : ''}`,
    );
  }

  approve(
    caller: Caller,
    subject: Subject,
    { reason, lateReason }: { reason?: string; lateReason?: string },
  ): Promise<number> {
    return this.decide(caller, subject, async (tx, waiting) => {
      const judged = waiting.flatMap(({ type, businessDate, forced }) =>
        this.days.judge(type, businessDate, forced || Boolean(lateReason)),
      );
      if (judged.some(isError)) throw invalid(judged.filter(isError));
      await this.markLate(tx, waiting, lateReason);
      const transition = { to: 'queued', actor: caller.name, reason: reason ?? lateReason ?? 'Approved.' } as const;
      return this.transitions.apply(
        tx,
        { ...transition, from: ['pending-approval'] },
        movesOf(waiting, { approved: true, lateReason, onBehalfOf: caller.onBehalfOf ?? undefined }),
      );
    });
  }

  decline(caller: Caller, subject: Subject, reason: string): Promise<number> {
    return this.decide(caller, subject, (tx, waiting) => {
      const transition = { to: 'cancelled', actor: caller.name, reason, isKnown: true } as const;
      return this.transitions.apply(
        tx,
        { ...transition, from: ['pending-approval'] },
        movesOf(waiting, { declined: true, onBehalfOf: caller.onBehalfOf ?? undefined }),
      );
    });
  }

  private decide(caller: Caller, subject: Subject, move: (tx: Transaction, waiting: Waiting[]) => Promise<string[]>) {
    return this.db.transaction(async (tx) => {
      await lock(tx, 'approvals');
      const waiting = await this.waiting(tx, ...conditionOf(caller, subject));
      // One that missed its cut-off has had any approval that it needed, and its submitter could have forced it.
      if (
        waiting.some(({ submittedBy, onBehalfOf, heldLate }) => !heldLate && caller.isAmong([submittedBy, onBehalfOf]))
      ) {
        throw forbidden(
          'This was submitted by you or for you, so someone else must approve or decline it. You can still cancel it.',
        );
      }
      const moved = await move(tx, waiting);
      if (!moved.length)
        throw conflict(
          subject.subject === 'late'
            ? 'No instruction is held for having missed its cut-off.'
            : `Nothing of ${subject.subject} ${subject.id} is waiting for approval.`,
        );
      await this.watch(tx);
      return moved.length;
    });
  }

  /** Only on those that are late now: for the rest, a cut-off that is still ahead must hold. */
  private async markLate(tx: Transaction, waiting: Waiting[], lateReason?: string): Promise<void> {
    const late = waiting.filter(({ type, businessDate }) => this.days.lateTypes(businessDate).includes(type));
    if (!lateReason || !late.length) return;
    await tx.query(`UPDATE instructions SET late_reason = $2 WHERE id = ANY($1) AND status = 'pending-approval'`, [
      late.flatMap(({ ids }) => ids),
      lateReason,
    ]);
  }

  /** One exception for an upload, however many of its instructions wait. */
  private async watch(tx: Transaction): Promise<void> {
    await lock(tx, 'approvals');
    const waiting = await this.waiting(tx, 'business_date <= $1 AND NOT held_late', [this.days.current()]);
    const causes = waiting.flatMap(({ ids, uploadId, type, member, businessDate, submittedBy }): Cause[] => {
      const cutOff = this.days.dueTime(type);
      if (!this.days.isNear(businessDate, cutOff, this.settings.approval.warnMinutes)) return [];
      const subject = uploadId ? 'upload' : 'instruction';
      return (uploadId ? [uploadId] : ids).map((subjectId) => {
        const message = `The ${subject} ${subjectId} from ${submittedBy} still waits for approval, and is due by ${cutOff} in Chicago on ${businessDate}.`;
        return { key: `${subject} ${subjectId} ${member}`, message, member, businessDate, subject, subjectId };
      });
    });
    await this.exceptions.replace(tx, kinds['approval-waiting'], causes);
  }

  private waiting(tx: Transaction, condition: string, values: unknown[]): Promise<Waiting[]> {
    return rows<Waiting>(
      tx,
      `SELECT array_agg(id) AS ids, upload_id AS "uploadId", type, member, business_date AS "businessDate",
              submitted_by AS "submittedBy", on_behalf_of AS "onBehalfOf", late_reason IS NOT NULL AS forced, held_late AS "heldLate"
       FROM instructions WHERE status = 'pending-approval' AND ${condition} GROUP BY 2, 3, 4, 5, 6, 7, 8, 9 ORDER BY 2, 3, 4, 5`,
      values,
    );
  }
}

function conditionOf({ members }: Caller, what: Subject): [string, unknown[]] {
  if (what.subject === 'late')
    return [
      'held_late AND member = coalesce($1, member) AND ($2::text[] IS NULL OR member = ANY($2))',
      [what.member, members],
    ];
  if (what.subject === 'upload') return ['upload_id = $1', [what.id]];
  return [WITH_ITS_REQUEST, [what.id]];
}

const movesOf = (waiting: Waiting[], data: object) => waiting.flatMap(({ ids }) => ids.map((id) => ({ id, data })));
