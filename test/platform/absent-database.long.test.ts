import { expect, test, vi } from 'vitest';
import { Sweeps } from '#server/platform/jobs/sweeps.service';
import { fixml, trades } from '../inbound/messages.js';
import { signingSecret, startReceiver } from '../oversight/receiver.js';
import { client } from '../support/api.js';
import { BIN, clearpost } from '../support/command.js';
import { sample } from '../support/instructions.js';
import { startProcess } from '../support/process.js';
import { scratchFolder } from '../support/scratch.js';
import { ADMIN_KEY, startService } from '../support/service.js';
import { databaseOnALine } from './line.js';

/** What BullMQ asks on the first connection of each queue and worker. */
const QUEUE_CONNECTS = /min_client_version'\)::int/;

test.each([
  ['one queue', 0],
  ['the other queue', 1],
  ['the worker', 2],
])('a node does not start half dead when %s loses its first connection', async (_, skip) => {
  const { databaseUrl, cutAt } = await databaseOnALine();
  cutAt(QUEUE_CONNECTS, skip);
  const settings = { databaseUrl, database: { migrate: false }, jobs: { enabled: true } };
  await expect(startService(settings)).rejects.toThrow('Connection terminated');
});

test('with no database, a node answers 503, stays alive, and still stops when told to', async () => {
  const { databaseUrl, cutForGood } = await databaseOnALine();
  const env = { CLEARPOST_DATABASE_URL: databaseUrl, CLEARPOST_DATA_DIR: scratchFolder(), CLEARPOST_PORT: '0' };
  const server = await startProcess([BIN, 'serve'], { env: { ...env, CLEARPOST_ADMIN_KEY: ADMIN_KEY } });
  const api = client(server.url, ADMIN_KEY);
  cutForGood();
  await expect.poll(() => server.output.stderr).toContain('A job worker failed');
  const answers = [
    api.post('/v1/instructions', sample('exercise', { businessDate: '2200-01-06' })),
    api.get('/health/ready'),
    api.get('/health/live'),
  ];
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([503, 503, 200]);
  expect(await server.stop()).toBe(0);
});

test('a connection that ends as it is handed out fails its request, not the process', async () => {
  const { databaseUrl, endAtLogin } = await databaseOnALine();
  const api = await startService({ databaseUrl });
  endAtLogin(true);
  for (let tries = 0; tries < 5; tries++) expect((await api.get('/v1/instructions')).status).toBe(503);
  endAtLogin(false);
  await expect.poll(async () => (await api.get('/v1/instructions')).status).toBe(200);
});

test('a command that loses its database says so, without a stack', async () => {
  const { databaseUrl, cutAt } = await databaseOnALine();
  cutAt(/journal_seals/);
  const env = { CLEARPOST_DATABASE_URL: databaseUrl, CLEARPOST_DATA_DIR: scratchFolder() };
  const { code, stderr } = await clearpost(['audit', 'verify'], { env });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^clearpost: The database stopped answering: .*\n$/)]);
});

test('webhooks go out although their worker lost its first connection', async () => {
  const { databaseUrl, cutAt } = await databaseOnALine();
  const receiver = await startReceiver();
  const targets = [{ name: 'all', url: receiver.url, secret: signingSecret(1) }];
  const api = await startService({ databaseUrl, webhooks: { targets } });
  await api.post('/v1/instructions', sample('exercise'));
  cutAt(QUEUE_CONNECTS);
  await expect(api.sweep('webhooks')).rejects.toThrow('Connection terminated');
  await api.sweep('webhooks');
  await expect.poll(() => receiver.requests.map(({ event }) => event.type)).toContain('instruction.queued');
});

test('a sweep that failed runs again without waiting for its schedule', async () => {
  const api = await startService({ jobs: { enabled: true } });
  const run = vi.fn().mockRejectedValueOnce(new Error('The database is away')).mockResolvedValue(undefined);
  api.app.get(Sweeps).define({ name: 'daily', schedule: [], run });
  await api.app.get(Sweeps).wake('daily');
  await expect.poll(() => run.mock.calls.length).toBe(2);
  await expect.poll(() => api.all('/v1/exceptions')).toEqual([]);
});

test.each([
  ['as its rows begin', /COPY \w+/],
  ['amid its rows', /\t19000\t/],
  ['as it commits', /COMMIT/],
])('a large file whose connection is cut %s gets a 503, and is stored once when sent again', async (_, pattern) => {
  const { databaseUrl, cutAt } = await databaseOnALine();
  const api = await startService({ databaseUrl });
  const file = fixml(...trades(20_000));
  cutAt(pattern);
  expect((await api.post('/v1/dds/files', file)).status).toBe(503);
  expect((await api.post('/v1/dds/files', file)).body).toMatchObject({ status: 'stored', counts: { new: 20_000 } });
});
