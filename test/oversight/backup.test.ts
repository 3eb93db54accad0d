import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { backUp } from '#server/oversight/backup/backup';
import { restore } from '#server/oversight/backup/restore';
import { office, quantitiesIn } from '../instructions/delivery/office.js';
import { clearpost } from '../support/command.js';
import { newDatabase, query } from '../support/database.js';
import { sample } from '../support/instructions.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { startService } from '../support/service.js';

async function busyService(given = {}) {
  const api = await startService(given);
  const instructions = Array.from({ length: 3000 }, (_, index) =>
    sample('spread', { quantity: index + 1, remarks: '\\. \\N é' }),
  );
  await api.post('/v1/uploads', instructions);
  return api;
}

test('a backup of the running embedded database moves everything to an external one', async () => {
  const before = await busyService({ databaseUrl: undefined });
  const file = join(scratchFolder(), 'clearpost.backup');
  const backup = await clearpost(['backup', file], { env: { CLEARPOST_DATA_DIR: before.settings.dataDir } });
  expect([backup.code, backup.stderr]).toEqual([0, '']);

  const databaseUrl = await newDatabase({ migrated: false });
  expect((await clearpost(['restore', file], { env: { CLEARPOST_DATABASE_URL: databaseUrl } })).code).toBe(0);
  const after = await startService({ databaseUrl });
  for (const path of ['/v1/instructions?format=csv', '/v1/instructions/1', '/v1/uploads/1', '/v1/uploads/1/file']) {
    expect((await after.get(path)).text).toBe((await before.get(path)).text);
  }
  expect((await after.post('/v1/instructions', sample('exercise'))).body.id).toBe('3001');
  expect(await after.all('/v1/exceptions')).toMatchObject([{ kind: 'restored-from-backup' }]);
});

test('what was sent after the backup is not sent again by the restored service', async () => {
  const before = await office();
  await before.batchOf(1);
  const [sentSince] = [await before.submit(2), await before.submit(3)];
  const file = join(scratchFolder(), 'clearpost.backup');
  await backUp(before.settings, file);

  const databaseUrl = await newDatabase({ migrated: false });
  await restore({ ...before.settings, databaseUrl }, file);
  const after = await office({ databaseUrl });
  await after.sweep('batches');
  await after.deliver();
  expect((await after.post('/v1/batches')).status).toBe(409);
  expect(await after.statuses('batches')).toEqual(['unconfirmed']);
  expect(await after.statuses('instructions')).toEqual(['batched', 'queued', 'queued']);

  await after.act('settle', { outcome: 'sent' });
  await after.post(`/v1/instructions/${sentSince.id}/cancel`, { reason: 'OCC has it' });
  const [hold] = await after.all('/v1/exceptions');
  const dismissal = [`/v1/exceptions/${hold.id}/dismiss`, { reason: 'Checked with OCC' }];
  expect((await (await after.as('submitter')).post(...dismissal)).status).toBe(403);
  await after.post(...dismissal);
  await after.send();
  await after.deliver();
  expect(after.files().map((name) => quantitiesIn(after.read(name)))).toEqual([[3]]);
  expect((await after.post('/v1/audit/verify')).body.findings).toEqual([]);
});

test('a damaged backup, or a database in use, is refused and nothing is changed', async () => {
  const { settings } = await busyService();
  const file = join(scratchFolder(), 'clearpost.backup');
  await backUp(settings, file);
  await expect(backUp(settings, file)).rejects.toThrow('never overwrites');
  await expect(restore(settings, file)).rejects.toThrow('not empty');

  const empty = { ...settings, databaseUrl: await newDatabase({ migrated: false }) };
  const bytes = readFileSync(file);
  const wrongChecksum = Buffer.concat([bytes.subarray(0, -8), Buffer.alloc(4), bytes.subarray(-4)]);
  for (const damaged of [
    bytes.subarray(0, bytes.length / 2),
    bytes.subarray(0, -1),
    wrongChecksum,
    Buffer.from('hello'),
  ]) {
    await expect(restore(empty, scratchFile('damaged', damaged))).rejects.toThrow('cannot be restored');
  }
  expect(await query(empty.databaseUrl, `SELECT * FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
});
