import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { DataSource, IsNull } from 'typeorm';
import { Clock } from '../../calendar/clock.js';
import { lock, rows, type Transaction } from '../../database/sql.js';
import { Caller } from '../../http/caller.js';
import { keyset, type ListQuery } from '../../http/listing.js';
import { found } from '../../http/problem.js';
import { Journal, SYSTEM } from '../../journal/journal.service.js';
import { ApiKey } from './api-key.entity.js';
import type { NewKey } from './keys.schemas.js';
import { KeysSettings } from './keys.settings.js';
import { hashOf, newToken } from './tokens.js';

export const KEY_REFUSED = 'The key is unknown, expired or revoked.';

export const SETTINGS_ADMIN = new Caller('key:admin', 'admin', null);

export interface KnownKey {
  /** The admin key of the settings has none. */
  id?: string;
  caller: Caller;
}

@Injectable()
export class KeysService {
  private readonly adminKeyHash?: string;
  private readonly nextLookUps = new Map<string, Promise<KnownKey | undefined>>();

  constructor(
    private readonly db: DataSource,
    private readonly journal: Journal,
    private readonly clock: Clock,
    { adminKey }: KeysSettings,
  ) {
    this.adminKeyHash = adminKey && hashOf(adminKey);
  }

  /** Only hashes are compared, so the time that it takes says nothing about a key. */
  async identify(key: string): Promise<KnownKey | undefined> {
    const hash = hashOf(key);
    return hash === this.adminKeyHash ? { caller: SETTINGS_ADMIN } : this.lookUp(hash);
  }

  /** Requests that arrive together share a query. It starts after each of them came, so a revocation counts at once. */
  private lookUp(hash: string): Promise<KnownKey | undefined> {
    const start = () => {
      this.nextLookUps.delete(hash);
      return this.live('sha256', hash);
    };
    const lookUp = this.nextLookUps.get(hash) ?? nextTurn().then(start);
    this.nextLookUps.set(hash, lookUp);
    return lookUp;
  }

  async live(column: 'id' | 'sha256', value: string): Promise<KnownKey | undefined> {
    const [key] = await rows<ApiKey>(
      this.db.manager,
      `SELECT id, name, role, members FROM api_keys
       WHERE ${column} = $1 AND revoked_at IS NULL AND (expires_at > $2) IS NOT FALSE`,
      [value, this.clock.now()],
    );
    return key && { id: key.id, caller: new Caller(`key:${key.name}`, key.role, key.members) };
  }

  create(actor: string, wanted: NewKey): Promise<ApiKey & { key: string }> {
    return this.db.transaction((tx) => this.insert(tx, actor, wanted));
  }

  /** The admin key of a database that has never had a key, unless the settings give one. */
  async createFirst(): Promise<string | undefined> {
    if (this.adminKeyHash) return undefined;
    return this.db.transaction(async (tx) => {
      await lock(tx, 'first-key');
      if (await tx.exists(ApiKey)) return undefined;
      return (await this.insert(tx, SYSTEM, { name: 'admin', role: 'admin' })).key;
    });
  }

  list(query: ListQuery) {
    return keyset(this.db.createQueryBuilder(ApiKey, 'key'), query);
  }

  all(): Promise<ApiKey[]> {
    return this.db.manager.find(ApiKey, { order: { id: 'DESC' } });
  }

  revoke(actor: string, id: string): Promise<ApiKey> {
    return this.db.transaction(async (tx) => {
      const { affected } = await tx.update(ApiKey, { id, revokedAt: IsNull() }, { revokedAt: this.clock.now() });
      const key = found(await tx.findOneBy(ApiKey, { id }), `key ${id}`);
      if (affected) await this.record(tx, actor, 'revoked', key);
      return key;
    });
  }

  private async insert(tx: Transaction, actor: string, { name, role, members = null, expiresAt }: NewKey) {
    const key = `cp_${newToken()}`;
    const times = { createdAt: this.clock.now(), expiresAt: expiresAt ? new Date(expiresAt) : null, revokedAt: null };
    const saved = await tx.save(ApiKey, { name, role, members, sha256: hashOf(key), createdBy: actor, ...times });
    await this.record(tx, actor, 'created', saved);
    return { ...saved, key };
  }

  private record(tx: Transaction, actor: string, action: string, { id, name, role, members, expiresAt }: ApiKey) {
    return this.journal.record(tx, actor, {
      subject: 'key',
      subjectId: id,
      action,
      member: null,
      data: { name, role, members, expiresAt },
    });
  }
}
