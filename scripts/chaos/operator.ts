import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import type { Api } from '#cli/api';
import type { Simulator } from '#simulator/index';
import type { Evidence } from './evidence.js';
import { unlessRefused } from './failover.js';

/** Longer than a worker waits for the SFTP server, so that none still has the batch in hand. */
const PATIENCE_MS = 8000;

/** Does what the runbook says, once the faults are over, and only for what is an exception. */
export class Operator {
  private readonly doubtedSince = new Map<string, number>();

  constructor(
    private readonly api: Api,
    private readonly simulator: Simulator,
  ) {}

  async attend({ exceptions, batches }: Evidence['service']): Promise<void> {
    for (const { id, kind, message, subjectId } of exceptions) {
      const batch = kind === 'batch-unconfirmed' && batches.find((each) => each.id === subjectId);
      if (batch) await this.askAbout(batch);
      if (kind === 'dds-file-missed') this.askAgainFor(message.split(' ')[0] ?? '');
      if (kind === 'dds-file-quarantined' && message.includes('download may be incomplete')) {
        const body = { reason: 'It is asked for again.' };
        await unlessRefused(this.api.post('/v1/exceptions/{id}/dismiss', { path: { id }, body }));
      }
    }
  }

  /** One that has arrived is left to its answers. */
  private async askAbout({ id, sha256 }: Evidence['service']['batches'][number]): Promise<void> {
    const since = this.doubtedSince.get(id) ?? performance.now();
    this.doubtedSince.set(id, since);
    if (performance.now() - since < PATIENCE_MS) return;
    await this.simulator.settle();
    if (this.simulator.record.files.some((file) => file.sha256 === sha256)) return;
    this.doubtedSince.delete(id);
    const body = { outcome: 'not-sent', force: true, resend: true, reason: 'The simulator does not have it.' } as const;
    await unlessRefused(this.api.post('/v1/batches/{id}/settle', { path: { id }, body }));
  }

  private askAgainFor(name: string): void {
    const { fetched, reports } = this.simulator.folders;
    if (this.doubtedSince.has(name) || !existsSync(join(fetched, name))) return;
    this.doubtedSince.set(name, performance.now());
    renameSync(join(fetched, name), join(reports, name));
  }
}
