import { existsSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Cluster } from '#server/platform/database/embedded/cluster';
import { EmbeddedDatabase } from '#server/platform/database/embedded/embedded-database';
import { fixml, trades } from '../inbound/messages.js';
import { instruction, quantitiesIn } from '../instructions/delivery/office.js';
import { client } from '../support/api.js';
import { BIN } from '../support/command.js';
import { query } from '../support/database.js';
import { startProcess } from '../support/process.js';
import { scratchFolder } from '../support/scratch.js';
import { ADMIN_KEY } from '../support/service.js';
import { smallDisk } from './small-disk.js';

test('the service outlasts a full disk under its database, and delivers all that it took', async (context) => {
  const disk = smallDisk(context, 160);
  const [dataDir, outbound] = [scratchFolder(), scratchFolder()];
  // Only the database is on the small disk, so that requests get as far as to it.
  symlinkSync(disk.folder, join(dataDir, 'postgres'));
  const env = {
    CLEARPOST_DATA_DIR: dataDir,
    CLEARPOST_PORT: '0',
    CLEARPOST_ADMIN_KEY: ADMIN_KEY,
    CLEARPOST_OUTBOUND: pathToFileURL(outbound).href,
    CLEARPOST_CALENDAR_ENFORCE: 'false',
    CLEARPOST_BATCHES_EVERY_SECONDS: '1',
  };
  const server = await startProcess([BIN, 'serve'], { env });
  const api = client(server.url, ADMIN_KEY);
  const submit = async (quantity) => {
    const body = instruction(quantity, { businessDate: '2020-01-06' });
    return (await api.post('/v1/instructions', body, { 'idempotency-key': `key-${quantity}` })).status;
  };
  expect(await submit(1)).toBe(201);
  await expect.poll(() => readdirSync(outbound)).toContain('00123-20200106-0001.xml');

  // First the tables cannot grow.
  disk.fill();
  const file = fixml(...trades(20_000));
  expect((await api.post('/v1/dds/files', file)).body).toMatchObject({ status: 507 });
  const statuses = [];
  for (let quantity = 2; quantity <= 20; quantity++) statuses.push(await submit(quantity));
  expect(statuses.filter((status) => ![201, 503, 507].includes(status))).toEqual([]);

  // Then the write-ahead log cannot, and PostgreSQL ends.
  const url = new Cluster(join(dataDir, 'postgres')).url(Number(readFileSync(pidFile(dataDir), 'utf8').split('\n')[3]));
  const spendLog = () => query(url, `SELECT pg_logical_emit_message(true, '', repeat('x', 100000000))`);
  await expect(spendLog()).rejects.toThrow(/No space left|terminated/);
  await expect.poll(() => server.output.stderr).toMatch(/its disk is full/);
  expect([await submit(21), (await api.get('/health/ready')).status]).toEqual([503, 503]);

  disk.free();
  for (let quantity = 2; quantity <= 21; quantity++) await expect.poll(() => submit(quantity)).toBe(201);
  expect((await api.post('/v1/dds/files', file)).body).toMatchObject({ status: 'stored', counts: { new: 20_000 } });
  await expect.poll(async () => (await api.all('/v1/instructions?status=sent')).length).toBe(21);
  const arrived = readdirSync(outbound).flatMap((name) => quantitiesIn(readFileSync(join(outbound, name))));
  expect(arrived.sort((a, b) => a - b)).toEqual(Array.from({ length: 21 }, (_, n) => n + 1));
  await expect.poll(() => api.all('/v1/exceptions?kind=job-failing')).toEqual([]);
  expect((await api.post('/v1/audit/verify')).body.intact).toBe(true);
  expect(await server.stop()).toBe(0);
  expect(existsSync(pidFile(dataDir))).toBe(false);
});

const pidFile = (dataDir) => join(dataDir, 'postgres/data/postmaster.pid');

test('whoever starts it again, it comes back on the port that running nodes know', async () => {
  const dataDir = scratchFolder();
  const first = await EmbeddedDatabase.open(dataDir);
  await first.close();
  // What a power cut can leave.
  writeFileSync(pidFile(dataDir), '');
  utimesSync(pidFile(dataDir), 0, 0);
  const second = await EmbeddedDatabase.open(dataDir);
  onTestFinished(() => second.close());
  expect(second.url).toBe(first.url);
});
