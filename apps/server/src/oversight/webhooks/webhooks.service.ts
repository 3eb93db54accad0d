import { Injectable } from '@nestjs/common';
import { DataSource, In } from 'typeorm';
import { conflict, found } from '../../platform/http/problem.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { Sealer } from '../audit/sealer.service.js';
import { WebhookState } from './webhook-state.entity.js';
import type { Replay } from './webhooks.schemas.js';
import { WebhooksSettings } from './webhooks.settings.js';
import type { Target } from './webhooks.settings.js';

/** Only the settings name receivers, so no caller can make the service send a request anywhere. */
@Injectable()
export class WebhooksService {
  private readonly names: string[];

  constructor(
    private readonly db: DataSource,
    private readonly sealer: Sealer,
    private readonly journal: Journal,
    private readonly settings: WebhooksSettings,
  ) {
    this.names = settings.webhooks.targets.map(({ name }) => name);
  }

  /** A new receiver begins with what happens from now on. */
  async onModuleInit(): Promise<void> {
    if (!this.names.length) return;
    const { position } = await this.sealer.seal();
    const insert = 'INSERT INTO webhooks (name, position) SELECT unnest($1::text[]), $2 ON CONFLICT DO NOTHING';
    await this.db.query(insert, [this.names, position]);
  }

  target(name: string): Target {
    return found(
      this.settings.webhooks.targets.find((target) => target.name === name),
      `webhook ${name} in the settings`,
    );
  }

  async list() {
    if (!this.names.length) return [];
    const states = await this.db.manager.find(WebhookState, {
      where: { name: In(this.names) },
      order: { name: 'ASC' },
    });
    const head = await this.sealer.seal();
    return states.map((state) => {
      const { url, types = null, members = null } = this.target(state.name);
      return { ...state, origin: new URL(url).origin, types, members, behind: head.position - state.position };
    });
  }

  async get(name: string) {
    return found(
      (await this.list()).find((receiver) => receiver.name === name),
      `webhook ${name} in the settings`,
    );
  }

  retry(actor: string, name: string) {
    return this.resume(actor, name, 'retried', {});
  }

  async replay(actor: string, name: string, { fromPosition, reason }: Replay) {
    const head = await this.sealer.seal();
    if (fromPosition > head.position + 1) throw conflict(`The feed ends at position ${head.position}.`);
    return this.resume(actor, name, 'replayed', { position: fromPosition - 1 }, reason);
  }

  private async resume(actor: string, name: string, action: string, change: { position?: number }, reason?: string) {
    const { position: previousPosition } = await this.get(name);
    await this.db.transaction(async (tx) => {
      await tx.update(WebhookState, { name }, { ...change, nextAttemptAt: null, pausedBy: null });
      const data = { previousPosition, ...change };
      await this.journal.record(tx, actor, { subject: 'webhook', subjectId: name, action, member: null, reason, data });
    });
    return this.get(name);
  }
}
