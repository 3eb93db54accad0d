import { Injectable } from '@nestjs/common';
import { DataSource, IsNull } from 'typeorm';
import { Clock } from '../../platform/calendar/clock.js';
import { lock, type Transaction } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { conflict, forbidden } from '../../platform/http/problem.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { type PauseBody, type SendingView } from './batches.schemas.js';
import { Courier } from './delivery/courier.service.js';
import { Deadlines } from './gathering/deadlines.service.js';
import { BatchEntity } from './records/batch.entity.js';
import { Pause } from './records/pause.entity.js';

/** Pauses and resumes sending, for one member or for all. */
@Injectable()
export class Sending {
  constructor(
    private readonly db: DataSource,
    private readonly deadlines: Deadlines,
    private readonly courier: Courier,
    private readonly journal: Journal,
    private readonly clock: Clock,
  ) {}

  async describe(caller: Caller): Promise<SendingView> {
    const all = await this.db.manager.find(Pause, { order: { id: 'ASC' } });
    const pauses = all.filter(({ member }) => !member || caller.sees(member));
    const renaming = await this.db.manager.findBy(BatchEntity, { status: 'renaming' });
    const isCaught = ({ member }: BatchEntity) =>
      caller.sees(member) && pauses.some((pause) => (pause.member ?? member) === member);
    return {
      // Why the firm has stopped may concern other members.
      pauses: pauses.map((pause) => (caller.sees(pause.member) ? pause : { ...pause, reason: null, pausedBy: null })),
      mayHaveLeft: renaming.filter(isCaught).map(({ id }) => id),
    };
  }

  /** Pausing again changes nothing, but that the firm's pause takes the place of a member's own. */
  pause(caller: Caller, body: PauseBody): Promise<SendingView> {
    return this.change(caller, body, 'paused', async (tx, current) => {
      const byFirm = !caller.members;
      if (current && (current.byFirm || !byFirm)) return false;
      const { member = null, reason } = body;
      await tx.save(Pause, { ...current, member, reason, byFirm, pausedBy: caller.name, pausedAt: this.clock.now() });
      return true;
    });
  }

  async resume(caller: Caller, body: PauseBody): Promise<SendingView> {
    const view = await this.change(caller, body, 'resumed', async (tx, current) => {
      if (!current && (await tx.exists(Pause, { where: body.member ? { member: IsNull() } : {} }))) {
        throw conflict(
          body.member
            ? 'Sending is paused for every member. Resume it without naming one.'
            : 'Sending is paused only for certain members. Name the one to resume.',
        );
      }
      if (!current) return false;
      if (current.byFirm && caller.members)
        throw forbidden('The firm paused this member, so only the firm can resume it.');
      await tx.delete(Pause, current.id);
      return true;
    });
    await this.courier.wake();
    return view;
  }

  private async change(
    caller: Caller,
    { member, reason }: PauseBody,
    action: string,
    work: (tx: Transaction, current: Pause | null) => Promise<boolean>,
  ): Promise<SendingView> {
    if (member) caller.requireMember(member);
    else if (caller.members) throw forbidden('You are limited to certain members. Name one of them as `member`.');
    await this.db.transaction(async (tx) => {
      await lock(tx, 'pauses');
      if (!(await work(tx, await tx.findOneBy(Pause, { member: member ?? IsNull() })))) return;
      await this.journal.record(tx, caller.name, {
        subject: 'sending',
        subjectId: member ?? 'all',
        action,
        member: member ?? null,
        reason,
      });
    });
    await this.deadlines.look();
    return this.describe(caller);
  }
}
