import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { inject, onTestFinished } from 'vitest';

export async function query(url, statement, parameters = []) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  try {
    return (await client.query(statement, parameters)).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a new, migrated database in the suite's PostgreSQL. It goes when the running test ends. */
export async function newDatabase({ migrated = true } = {}) {
  const server = inject('postgres');
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await query(server, `CREATE DATABASE ${name} TEMPLATE ${migrated ? 'migrated' : 'template0'} STRATEGY file_copy`);
  // Left there, each would be visited by autovacuum for the rest of the run.
  onTestFinished(async () => void (await query(server, `DROP DATABASE ${name} WITH (FORCE)`)));
  return new URL(name, server).href;
}
