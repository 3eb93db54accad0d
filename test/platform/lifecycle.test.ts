import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DataSource } from 'typeorm';
import { expect, test } from 'vitest';
import { client } from '../support/api.js';
import { BIN, clearpost } from '../support/command.js';
import { newDatabase, query } from '../support/database.js';
import { sample } from '../support/instructions.js';
import { startProcess } from '../support/process.js';
import { scratchFolder } from '../support/scratch.js';
import { startService } from '../support/service.js';

// The real command reads the real clock, so its instruction is dated where no day of testing can matter.
const instruction = sample('exercise', { businessDate: '2200-01-06' });

const pidFile = (dataDir) => join(dataDir, 'postgres/data/postmaster.pid');
const postmasterOf = (dataDir) => Number(readFileSync(pidFile(dataDir), 'utf8').split('\n')[0]);

test('the embedded database keeps what was accepted through every kind of stop', async () => {
  // A scratch folder is closed to other accounts: as root, PostgreSQL's own account cannot enter it.
  const dataDir = join(scratchFolder(), 'with space');
  const serve = () => startProcess([BIN, 'serve'], { env: { CLEARPOST_DATA_DIR: dataDir, CLEARPOST_PORT: '0' } });
  let server = await serve();
  const [key] = /cp_[\w-]+/.exec(server.output.stdout);
  const submit = async () => (await client(server.url, key).post('/v1/instructions', instruction)).status;
  const count = async () => (await client(server.url, key).all('/v1/instructions')).length;
  expect(await submit()).toBe(201);

  // A command beside the server uses the same database, and leaves it running.
  expect((await clearpost(['migrate'], { env: { CLEARPOST_DATA_DIR: dataDir } })).stdout).toContain('up to date');
  expect(await submit()).toBe(201);

  // PostgreSQL dies under the server.
  process.kill(postmasterOf(dataDir), 'SIGKILL');
  await expect.poll(() => server.output.stderr).toContain('starting it again');
  await expect.poll(() => count().catch(() => 0)).toBe(2);

  // The server dies, and orphans PostgreSQL.
  await server.stop('SIGKILL');
  server = await serve();
  expect(server.output.stdout).not.toContain(key);
  expect(await submit()).toBe(201);

  // Both die, and leave a stale pid file.
  await server.stop('SIGKILL');
  process.kill(postmasterOf(dataDir), 'SIGKILL');
  server = await serve();
  expect(await count()).toBe(3);

  expect(await server.stop()).toBe(0);
  expect(existsSync(pidFile(dataDir))).toBe(false);
  expect(server.output.stderr).not.toContain(key);
});

test('a data folder of another PostgreSQL major version is refused, with the way out', async () => {
  const dataDir = scratchFolder();
  mkdirSync(join(dataDir, 'postgres/data'), { recursive: true });
  writeFileSync(join(dataDir, 'postgres/data/PG_VERSION'), '17\n');
  const { code, stderr } = await clearpost(['serve'], { env: { CLEARPOST_DATA_DIR: dataDir } });
  expect(code).toBe(1);
  expect(stderr).toMatch(/PostgreSQL 17.*embeds PostgreSQL 18.*clearpost backup/);
});

test('nodes that start together on an empty database migrate it once', async () => {
  const databaseUrl = await newDatabase({ migrated: false });
  await expect(startService({ databaseUrl, database: { migrate: false } })).rejects.toThrow('clearpost migrate');
  const nodes = await Promise.all([startService({ databaseUrl }), startService({ databaseUrl })]);
  for (const node of nodes) expect((await node.get('/health/ready')).status).toBe(200);
});

test('a database that a later release has migrated is refused', async () => {
  const databaseUrl = await newDatabase();
  await query(databaseUrl, `INSERT INTO migrations (timestamp, name) VALUES (9999999999999, 'Later9999999999999')`);
  await expect(startService({ databaseUrl })).rejects.toThrow('A later release');
});

test('a port in use is a clear refusal', async () => {
  const { url, settings } = await startService();
  await expect(startService({ port: Number(new URL(url).port), databaseUrl: settings.databaseUrl })).rejects.toThrow(
    'Set CLEARPOST_PORT',
  );
});

test('every column of every entity is in the migrations, and is null only where the entity says so', async () => {
  const { app, sql } = await startService();
  const stored = await sql(
    `SELECT concat_ws(' ', table_name, column_name, is_nullable) AS name FROM information_schema.columns`,
  );
  const declared = app
    .get(DataSource)
    .entityMetadatas.filter(({ tableType }) => tableType === 'regular')
    .flatMap(({ tableName, columns }) =>
      columns.map((column) => `${tableName} ${column.databaseName} ${column.isNullable ? 'YES' : 'NO'}`),
    );
  const names = new Set(stored.map(({ name }) => name));
  expect(declared.filter((name) => !names.has(name))).toEqual([]);
});
