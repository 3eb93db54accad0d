import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Clock } from '../../platform/calendar/clock.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { NoticeBacklog } from './backlog.service.js';
import { ChannelStates } from './channel-states.service.js';
import type { Outcome } from './email.js';
import { type Channel, NotificationsSettings } from './notifications.settings.js';
import { sendNotice } from './send-notice.js';

const EVERY_SECONDS = 2;

/**
 * Tells each channel of exceptions and of their ends. Each has a sweep of its own, so one that hangs delays no other,
 * and holds no connection meanwhile. A notice is marked after it is sent, so a crash may repeat it but cannot lose it.
 */
@Injectable()
export class Notifier {
  private hasTidied = false;

  constructor(
    private readonly backlog: NoticeBacklog,
    private readonly states: ChannelStates,
    private readonly clock: Clock,
    private readonly settings: NotificationsSettings,
    sweeps: Sweeps,
  ) {
    for (const channel of settings.notifications.channels) {
      const run = (stopping: AbortSignal) => this.sweep(channel, stopping);
      sweeps.define({ name: `notices-${channel.name}`, schedule: [EVERY_SECONDS], run });
    }
  }

  private async sweep(channel: Channel, stopping: AbortSignal): Promise<void> {
    // Not at start, since a command may run with settings that name other channels, or none.
    if (!this.hasTidied) await this.states.resolveRemoved();
    this.hasTidied = true;

    const { name } = channel;
    const { nextAttemptAt } = await this.states.get(name);
    if (nextAttemptAt && nextAttemptAt > this.clock.now()) return;
    if (!(await this.backlog.count(channel))) return nextAttemptAt ? this.states.stopWaiting(name) : undefined;
    if (!nextAttemptAt) await this.states.startGathering(name);

    const claim = randomUUID();
    if (!(await this.states.claim(name, claim))) return;
    try {
      await this.tell(channel, async () => !stopping.aborted && (await this.states.claim(name, claim)));
    } finally {
      await this.states.release(name, claim);
    }
  }

  private async tell(channel: Channel, mayGoOn: () => Promise<boolean>): Promise<void> {
    let result: Outcome | undefined;
    for await (const { notice, markSent } of this.backlog.due(channel)) {
      if (!(await mayGoOn())) return;
      const outcome = await sendNotice(channel, notice, this.settings);
      result = { refusal: outcome.refusal ?? result?.refusal, shortfall: outcome.shortfall };
      if (!outcome.refusal) await markSent();
      // A notice that is refused for what it says must not hold up those behind it.
      else if (!outcome.refusal.isOfThisNotice) break;
    }
    if (!result) await this.states.stopWaiting(channel.name);
    else if (result.refusal) await this.states.failed(channel.name, result.refusal);
    else await this.states.succeeded(channel.name, result.shortfall);
  }
}
