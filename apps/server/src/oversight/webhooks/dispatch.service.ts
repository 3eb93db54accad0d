import { InjectQueue } from '@nestjs/bullmq';
import { Injectable } from '@nestjs/common';
import type { Queue, Worker } from 'bullmq';
import { DataSource } from 'typeorm';
import { Clock } from '../../platform/calendar/clock.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { Lease } from '../../platform/jobs/lease.js';
import { startWorker } from '../../platform/jobs/start-worker.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { log } from '../../platform/process/log.js';
import { WebhookDelivery } from './delivery.service.js';
import { isDue } from './webhook-state.entity.js';
import { kinds } from './webhooks.exceptions.js';
import { WebhooksService } from './webhooks.service.js';
import { WebhooksSettings } from './webhooks.settings.js';

export const WEBHOOKS = 'webhooks';

/** Queues a job for each receiver that is behind and due, first try or retry. A receiver never has more than one. */
@Injectable()
export class WebhookDispatch {
  private readonly stopping = new AbortController();
  private worker?: Worker;

  constructor(
    @InjectQueue(WEBHOOKS) private readonly queue: Queue,
    private readonly db: DataSource,
    private readonly webhooks: WebhooksService,
    private readonly delivery: WebhookDelivery,
    private readonly exceptions: ExceptionsService,
    private readonly clock: Clock,
    private readonly lease: Lease,
    private readonly settings: WebhooksSettings,
    sweeps: Sweeps,
  ) {
    queue.on('error', (err) => log.warn({ err }, 'The webhook queue failed'));
    // With no receiver, all that is left to do is to resolve the exception of one that was removed.
    const schedule = [settings.webhooks.targets.length ? 1 : 3600];
    sweeps.define({ name: 'webhooks', schedule, run: () => this.dispatch() });
  }

  /** A queue whose first connection failed stays dead, so the node must not start with one. */
  onModuleInit(): Promise<void> {
    return this.queue.waitUntilReady();
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await this.worker?.close();
  }

  private async dispatch(): Promise<void> {
    const receivers = await this.webhooks.list();
    const due = receivers.filter((receiver) => receiver.behind && isDue(receiver, this.clock.now()));
    if (due.length && !this.stopping.signal.aborted) this.worker ??= await this.startWorker();
    // The node began to stop while the worker was starting.
    if (this.stopping.signal.aborted) return this.worker?.close();
    for (const { name } of due) await this.queue.add(name, {}, { jobId: `to-${name}` });

    const causes = receivers
      .filter(({ failures, pausedBy }) => pausedBy || failures >= this.settings.webhooks.warnAfterFailures)
      .map(({ name, position, lastError }) => {
        const message = `The webhook ${name} does not take the event at position ${position + 1}. ${lastError}`;
        return { key: name, message, subject: 'webhook', subjectId: name };
      });
    await this.db.transaction((tx) => this.exceptions.replace(tx, kinds['webhook-failing'], causes));
  }

  /** Started by the sweep, so only on nodes that run jobs. */
  private startWorker(): Promise<Worker> {
    return startWorker(this.queue, (name) => this.delivery.deliver(this.webhooks.target(name), this.stopping.signal), {
      // Room for every receiver at once, so that a dead one holds up no other.
      concurrency: this.settings.webhooks.targets.length,
      lockSeconds: this.lease.seconds,
    });
  }
}
