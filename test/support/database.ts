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

export async function createDatabase({ migrated = true } = {}) {
  const server = inject('postgres');
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await query(server, `CREATE DATABASE ${name} TEMPLATE ${migrated ? 'migrated' : 'template0'} STRATEGY file_copy`);
  return new URL(name, server).href;
}

export async function dropDatabase(url) {
  await query(inject('postgres'), `DROP DATABASE ${new URL(url).pathname.slice(1)} WITH (FORCE)`);
}

/** The URL of a new, migrated database in the suite's PostgreSQL. It goes when the running test ends. */
export async function newDatabase({ migrated = true } = {}) {
  const url = await createDatabase({ migrated });
  onTestFinished(() => dropDatabase(url));
  return url;
}
