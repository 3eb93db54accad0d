import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { chicagoInstant } from '#libs/base/calendar';
import { isError } from '#libs/base/findings';
import type { InstructionType } from '#libs/occ/instructions';
import { BusinessDays, CONTRARY_NOTICE_TIME } from '../../platform/calendar/business-days.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import { lock, rows, type Transaction } from '../../platform/database/sql.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import type { Caller } from '../../platform/http/caller.js';
import { conflict, forbidden, invalid } from '../../platform/http/problem.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { ApprovalSettings } from '../intake/approval.settings.js';
import { Transitions } from '../lifecycle/transitions.service.js';
import { kinds } from './approvals.exceptions.js';

/** One instruction, or all that wait from one upload. The caller must already be known to see it. */
export interface Subject {
  subject: 'instruction' | 'upload';
  id: string;
}

/** Waiting instructions that share their fate. */
interface Waiting {
  ids: string[];
  uploadId: string | null;
  type: InstructionType;
  member: string;
  businessDate: string;
  submittedBy: string;
  forced: boolean;
}

@Injectable()
export class ApprovalsService {
  constructor(
    private readonly db: DataSource,
    private readonly transitions: Transitions,
    private readonly exceptions: ExceptionsService,
    private readonly days: BusinessDays,
    private readonly clock: Clock,
    private readonly settings: ApprovalSettings,
    sweeps: Sweeps,
  ) {
    sweeps.define({ name: 'approvals', schedule: [30], run: () => db.transaction((tx) => this.watch(tx)) });
  }

  approve(
    caller: Caller,
    subject: Subject,
    { reason, lateReason }: { reason?: string; lateReason?: string },
  ): Promise<number> {
    return this.decide(caller, subject, (tx, waiting) => {
      const judged = waiting.flatMap(({ type, businessDate, forced }) =>
        this.days.judge(type, businessDate, forced || Boolean(lateReason)),
      );
      if (judged.some(isError)) throw invalid(judged.filter(isError));
      const transition = { to: 'queued', actor: caller.name, reason: reason ?? 'Approved.' } as const;
      return this.transitions.apply(
        tx,
        { ...transition, from: ['pending-approval'] },
        movesOf(waiting, { approved: true, lateReason }),
      );
    });
  }

  decline(caller: Caller, subject: Subject, reason: string): Promise<number> {
    return this.decide(caller, subject, (tx, waiting) => {
      const transition = { to: 'cancelled', actor: caller.name, reason } as const;
      return this.transitions.apply(
        tx,
        { ...transition, from: ['pending-approval'] },
        movesOf(waiting, { declined: true }),
      );
    });
  }

  private decide(
    caller: Caller,
    { subject, id }: Subject,
    move: (tx: Transaction, waiting: Waiting[]) => Promise<string[]>,
  ) {
    return this.db.transaction(async (tx) => {
      await lock(tx, 'approvals');
      const waiting = await this.waiting(tx, `${subject === 'upload' ? 'upload_id' : 'id'} = $1`, id);
      if (waiting.some(({ submittedBy }) => submittedBy === caller.name)) {
        throw forbidden('You submitted this, so someone else must approve or decline it. You can still cancel it.');
      }
      const moved = await move(tx, waiting);
      if (!moved.length) throw conflict(`Nothing of ${subject} ${id} is waiting for approval.`);
      await this.watch(tx);
      return moved.length;
    });
  }

  /** One exception for an upload, however many of its instructions wait. */
  private async watch(tx: Transaction): Promise<void> {
    await lock(tx, 'approvals');
    const soon = this.clock.now().getTime() + this.settings.approval.warnMinutes * 60_000;
    const waiting = await this.waiting(tx, 'business_date <= $1', this.days.current());
    const causes = waiting.flatMap(({ ids, uploadId, type, member, businessDate, submittedBy }): Cause[] => {
      const cutOff = this.days.cutOffTime(type) ?? CONTRARY_NOTICE_TIME;
      if (chicagoInstant(businessDate, cutOff).getTime() > soon) return [];
      const subject = uploadId ? 'upload' : 'instruction';
      return (uploadId ? [uploadId] : ids).map((subjectId) => {
        const message = `The ${subject} ${subjectId} from ${submittedBy} still waits for approval, and is due by ${cutOff} in Chicago on ${businessDate}.`;
        return { key: `${subject} ${subjectId} ${member}`, message, member, businessDate, subject, subjectId };
      });
    });
    await this.exceptions.replace(tx, kinds['approval-waiting'], causes);
  }

  private waiting(tx: Transaction, condition: string, value: string): Promise<Waiting[]> {
    return rows<Waiting>(
      tx,
      `SELECT array_agg(id) AS ids, upload_id AS "uploadId", type, member, business_date AS "businessDate",
              submitted_by AS "submittedBy", late_reason IS NOT NULL AS forced
       FROM instructions WHERE status = 'pending-approval' AND ${condition} GROUP BY 2, 3, 4, 5, 6, 7 ORDER BY 2, 3, 4, 5`,
      [value],
    );
  }
}

const movesOf = (waiting: Waiting[], data: object) => waiting.flatMap(({ ids }) => ids.map((id) => ({ id, data })));
