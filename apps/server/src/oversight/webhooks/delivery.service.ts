import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Clock } from '../../platform/calendar/clock.js';
import { asksForLongWait, type Refusal, secondsToWait } from '../../platform/http/post-json.js';
import { log } from '../../platform/process/log.js';
import { Sealer } from '../audit/sealer.service.js';
import { ADMIN_SUBJECTS, Feed, type Selection } from '../events/feed.service.js';
import { postEvent } from './post-event.js';
import { HEALTHY, isDue, WebhookState } from './webhook-state.entity.js';
import { WebhooksSettings } from './webhooks.settings.js';
import type { Target } from './webhooks.settings.js';

const EVENTS_AT_ONCE = 200;

const PAUSES = {
  gone: 'It is sent nothing more until an admin retries it.',
  'retry-after': 'It asked for a long wait.',
};

/** Sends a receiver its events, one at a time and in order. An event is marked after it is sent, so it may come twice. */
@Injectable()
export class WebhookDelivery {
  constructor(
    private readonly db: DataSource,
    private readonly sealer: Sealer,
    private readonly feed: Feed,
    private readonly clock: Clock,
    private readonly settings: WebhooksSettings,
  ) {}

  /** Until it has caught up or fails. */
  async deliver(target: Target, stopping: AbortSignal): Promise<void> {
    const state = await this.db.manager.findOneByOrFail(WebhookState, { name: target.name });
    if (!isDue(state, this.clock.now())) return;
    const { position: end } = await this.sealer.seal();
    while (state.position < end) {
      const { events, reached } = await this.feed.read(state.position, end, selectionOf(target), EVENTS_AT_ONCE);
      for (const event of events) {
        if (stopping.aborted) return;
        const refusal = await postEvent(target, event, this.settings.webhooks.timeoutSeconds);
        if (refusal) return this.fail(state, event.position, refusal);
        const delivered = { ...HEALTHY, position: event.position, lastDeliveredAt: this.clock.now() };
        if (!(await this.advance(state, delivered))) return;
      }
      if (!(await this.advance(state, { ...HEALTHY, position: reached }))) return;
    }
  }

  private async fail(state: WebhookState, position: number, refusal: Refusal): Promise<void> {
    const failures = state.failures + 1;
    // Standard Webhooks: with a 410, a receiver says that it wants no more.
    const isGone = refusal.status === 410;
    const pausedBy = isGone ? 'gone' : asksForLongWait(refusal) ? 'retry-after' : null;
    const lastError = pausedBy ? `${refusal.message} ${PAUSES[pausedBy]}` : refusal.message;
    const wait = secondsToWait(failures, refusal);
    const nextAttemptAt = isGone ? null : new Date(this.clock.now().getTime() + wait * 1000);
    log.warn({ webhook: state.name, position, failures }, `A webhook failed. ${lastError}`);
    await this.advance(state, { position: position - 1, failures, lastError, nextAttemptAt, pausedBy });
  }

  /** False if a replay, or another worker that took over, has moved the receiver meanwhile. */
  private async advance(state: WebhookState, change: Partial<WebhookState>): Promise<boolean> {
    const { name, position } = state;
    const { affected } = await this.db.manager.update(WebhookState, { name, position }, change);
    Object.assign(state, change);
    return Boolean(affected);
  }
}

/** Events about access go only to a receiver that names them. */
function selectionOf({ types, members }: Target): Selection {
  return { types, members, hiddenSubjects: types ? [] : ADMIN_SUBJECTS };
}
