import { Injectable } from '@nestjs/common';
import { DataSource, IsNull } from 'typeorm';
import { Clock } from '../../platform/calendar/clock.js';
import { rows } from '../../platform/database/sql.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { asksForLongWait, type Refusal, secondsToWait } from '../../platform/http/post-json.js';
import { Lease } from '../../platform/jobs/lease.js';
import { log } from '../../platform/process/log.js';
import { ChannelState } from './channel-state.entity.js';
import { kinds } from './notifications.exceptions.js';
import { NotificationsSettings } from './notifications.settings.js';

const FAILING = kinds['notice-channel-failing'];

/** When each channel is next tried, which node has it, and whether its failing is an exception. */
@Injectable()
export class ChannelStates {
  constructor(
    private readonly db: DataSource,
    private readonly exceptions: ExceptionsService,
    private readonly lease: Lease,
    private readonly clock: Clock,
    private readonly settings: NotificationsSettings,
  ) {}

  async get(name: string): Promise<ChannelState> {
    const state = await this.db.manager.findOneBy(ChannelState, { name });
    if (state) return state;
    await this.db.query('INSERT INTO notice_channels (name) VALUES ($1) ON CONFLICT DO NOTHING', [name]);
    return this.get(name);
  }

  async startGathering(name: string): Promise<void> {
    const nextAttemptAt = this.after(this.settings.notifications.gatherSeconds);
    await this.db.manager.update(ChannelState, { name, nextAttemptAt: IsNull() }, { nextAttemptAt });
  }

  /** Unless another node has set a later time meanwhile. */
  async stopWaiting(name: string): Promise<void> {
    const update = 'UPDATE notice_channels SET next_attempt_at = NULL WHERE name = $1 AND next_attempt_at <= $2';
    await this.db.query(update, [name, this.clock.now()]);
  }

  /** Takes a channel that is due, or keeps it, for long enough to send one notice. The database's clock times that. */
  async claim(name: string, claim: string): Promise<boolean> {
    const seconds = this.settings.notifications.timeoutSeconds + this.lease.seconds;
    const taken = await rows(
      this.db.manager,
      `UPDATE notice_channels SET claim = $2, claimed_until = now() + make_interval(secs => $3)
       WHERE name = $1 AND (claim = $2 OR (next_attempt_at <= $4 AND (claim IS NULL OR claimed_until < now()))) RETURNING 1`,
      [name, claim, seconds, this.clock.now()],
    );
    return taken.length > 0;
  }

  async release(name: string, claim: string): Promise<void> {
    const update = 'UPDATE notice_channels SET claim = NULL, claimed_until = NULL WHERE name = $1 AND claim = $2';
    await this.db.query(update, [name, claim]);
  }

  async succeeded(name: string, shortfall?: string): Promise<void> {
    const state = { failures: 0, lastError: shortfall ?? null, nextAttemptAt: null, lastSentAt: this.clock.now() };
    await this.record(name, state, shortfall && `The channel ${name} does not reach everyone. ${shortfall}`);
  }

  async failed(name: string, refusal: Refusal): Promise<void> {
    const failures = (await this.get(name)).failures + 1;
    log.warn({ channel: name, failures }, `A notice was not sent. ${refusal.message}`);
    const state = { failures, lastError: refusal.message, nextAttemptAt: this.after(secondsToWait(failures, refusal)) };
    const isLasting = failures >= this.settings.notifications.warnAfterFailures || asksForLongWait(refusal);
    if (isLasting) await this.record(name, state, `The channel ${name} does not take its notices. ${refusal.message}`);
    else await this.db.manager.update(ChannelState, { name }, state);
  }

  /** A channel that has left the settings is failing no longer. */
  async resolveRemoved(): Promise<void> {
    const names = this.settings.notifications.channels.map(({ name }) => name);
    const stored = (await this.db.manager.find(ChannelState)).map(({ name }) => name);
    await this.exceptions.resolve(
      this.db.manager,
      FAILING,
      stored.filter((name) => !names.includes(name)),
    );
  }

  private record(name: string, state: Partial<ChannelState>, message?: string): Promise<void> {
    return this.db.transaction(async (tx) => {
      await tx.update(ChannelState, { name }, state);
      if (!message) return this.exceptions.resolve(tx, FAILING, [name]);
      return this.exceptions.raise(tx, FAILING, [{ key: name, message, subject: 'notice-channel', subjectId: name }]);
    });
  }

  private after(seconds: number): Date {
    return new Date(this.clock.now().getTime() + seconds * 1000);
  }
}
