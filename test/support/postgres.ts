// Global set-up: one embedded PostgreSQL for the whole run, with a migrated template to copy.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { EmbeddedDatabase } from '#server/platform/database/embedded/embedded-database';
import { migrate } from '#server/platform/database/migrate';
import { loadSettings } from '#server/settings';

/** No test crashes this PostgreSQL, so nothing need reach the disk. */
const THROWAWAY = { fsync: 'off', synchronous_commit: 'off', full_page_writes: 'off' };
/** Statistics that came at some moment of their own would change plans in the middle of a test. */
const STEADY = { autovacuum: 'off' };

export default async function (project) {
  const folder = mkdtempSync(join(tmpdir(), 'clearpost-postgres-'));
  const database = await EmbeddedDatabase.open(folder);
  const stop = async () => {
    await database.close();
    rmSync(folder, { recursive: true });
  };
  try {
    const client = new pg.Client(database.url);
    await client.connect();
    for (const [name, value] of Object.entries({ ...THROWAWAY, ...STEADY }))
      await client.query(`ALTER SYSTEM SET ${name} = ${value}`);
    await client.query('SELECT pg_reload_conf()');
    // Each connection would otherwise hash the password 4,096 times.
    await client.query(
      `SET scram_iterations = 1; ALTER ROLE CURRENT_USER PASSWORD '${new URL(database.url).password}'`,
    );
    await client.query('CREATE DATABASE migrated');
    await client.end();
    await migrate(loadSettings({ CLEARPOST_DATABASE_URL: database.url.replace(/postgres$/, 'migrated') }));
  } catch (error) {
    await stop();
    throw error;
  }
  project.provide('postgres', database.url);
  project.provide('scratch', folder);
  return stop;
}
