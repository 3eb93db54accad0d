import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { restore } from '#server/oversight/backup/restore';
import { settingsSchema } from '#server/settings';
import { breakingChanges } from '../../dist/scripts/release/breaking-changes.js';
import { currentContract } from '../../dist/scripts/release/contract.js';
import { migrationHashes } from '../../dist/scripts/release/migration-hashes.js';
import { newDatabase } from '../support/database.js';
import { startService } from '../support/service.js';

const RELEASES = join(import.meta.dirname, 'fixtures');

/** A type describes the code, and is not stored data. Its prose may be rewritten, and a field may take longer text. */
const asPromised = (type) => ({
  ...type,
  rules: expect.any(Array),
  fields: type.fields.map((field) => ({
    ...field,
    help: expect.any(String),
    ...(field.maxLength && { maxLength: expect.toSatisfy((most) => most >= field.maxLength) }),
  })),
});

describe.each(readdirSync(RELEASES))('release %s', (release) => {
  const record = JSON.parse(gunzipSync(readFileSync(join(RELEASES, release, 'record.json.gz'))).toString());

  test('a program written against it still works', () => {
    expect(breakingChanges(record.contract, currentContract())).toEqual([]);
  });

  test('its migrations are as they were', () => {
    expect(migrationHashes()).toMatchObject(record.migrations);
  });

  test('its database opens whole, and its day goes on', async () => {
    const databaseUrl = await newDatabase({ migrated: false });
    await restore(settingsSchema.parse({ databaseUrl }), join(RELEASES, release, 'database.backup'));
    const api = await startService({ databaseUrl }, { now: () => new Date(record.now) });
    const [hold] = await api.all('/v1/exceptions?kind=restored-from-backup');
    const isOfRestore = (item) => item.kind === hold.kind || item.data?.kind === hold.kind;
    for (const [path, items] of Object.entries(record.lists)) {
      const { body } = await api.get(`${path}?limit=1000`);
      expect(
        body.items.filter((item) => !isOfRestore(item)),
        path,
      ).toMatchObject(path === '/v1/instruction-types' ? items.map(asPromised) : items);
    }

    await api.post(`/v1/exceptions/${hold.id}/dismiss`, { reason: 'Nothing was sent since' });
    const [waiting] = await api.all('/v1/instructions?status=pending-approval');
    await api.post(`/v1/instructions/${waiting.id}/approve`, {});
    await api.post('/v1/batches');
    await api.sweep('delivery');
    expect((await api.get(`/v1/instructions/${waiting.id}`)).body.status).toBe('sent');
    expect((await api.post('/v1/audit/verify')).body.findings).toEqual([]);
  });
});
