import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DataSource } from 'typeorm';
import { expect, test } from 'vitest';
import { clearpost } from '../support/command.js';
import { newDatabase, query } from '../support/database.js';
import { scratchFolder } from '../support/scratch.js';
import { startService } from '../support/service.js';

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
