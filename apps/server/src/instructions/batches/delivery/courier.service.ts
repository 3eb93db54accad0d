import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Sweeps } from '../../../platform/jobs/sweeps.service.js';
import { BatchesSettings } from '../records/batches.settings.js';
import { type ClaimedBatch, Claims } from './claims.service.js';
import { Progress } from './progress.service.js';
import { Protocol } from './protocol.service.js';

const SWEEP = 'delivery';
const EVERY_SECONDS = 2;
const LOOK_AGAIN_MS = 250;

/** Delivers the batches that are due, several members' at once. */
@Injectable()
export class Courier {
  constructor(
    private readonly claims: Claims,
    private readonly protocol: Protocol,
    private readonly progress: Progress,
    private readonly sweeps: Sweeps,
    private readonly settings: BatchesSettings,
  ) {
    sweeps.define({ name: SWEEP, schedule: [EVERY_SECONDS], run: (stopping) => this.deliverDue(stopping) });
  }

  wake(): Promise<void> {
    return this.sweeps.wake(SWEEP);
  }

  /** It keeps looking while attempts are under way, so that one that hangs holds up no other member. */
  private async deliverDue(stopping: AbortSignal): Promise<void> {
    const underWay = new Set<Promise<unknown>>();
    const faults: unknown[] = [];
    try {
      while (!stopping.aborted && !faults.length) {
        const wasIdle = !underWay.size;
        await this.progress.holdOverdue();
        for (const batch of await this.claims.take(this.settings.batches.concurrency - underWay.size)) {
          const attempt: Promise<unknown> = this.attempt(batch)
            .catch((error: unknown) => faults.push(error))
            .finally(() => underWay.delete(attempt));
          underWay.add(attempt);
        }
        if (underWay.size) await Promise.race([...underWay, sleep(LOOK_AGAIN_MS)]);
        else if (wasIdle) break;
      }
    } finally {
      await Promise.all(underWay);
    }
    if (faults.length) throw faults[0];
  }

  private attempt(batch: ClaimedBatch): Promise<void> {
    return this.claims.keep(batch, async () => {
      await this.protocol.attempt(batch).catch((error: Error) => this.progress.failed(batch, error));
    });
  }
}
