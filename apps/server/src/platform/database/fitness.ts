import { MINIMUM_POSTGRES_VERSION } from 'bullmq';
import type pg from 'pg';
import type { DataSource } from 'typeorm';
import { StartError } from '../process/start-error.js';
import { clientOf, rows } from './sql.js';

const OLDEST_TESTED = 15;

const MOVE_TO_UTF8 =
  "Make one with CREATE DATABASE clearpost OWNER clearpost ENCODING 'UTF8' LOCALE 'C' TEMPLATE template0.";

async function serverFacts(db: DataSource) {
  const [facts] = await rows<{ version: string; major: number; encoding: string; schema: string | null }>(
    db.manager,
    `SELECT split_part(current_setting('server_version'), ' ', 1) AS version,
            current_setting('server_version_num')::integer / 10000 AS major,
            current_setting('server_encoding') AS encoding, current_schema() AS schema`,
  );
  return facts!;
}

/** Refuses a database that Clearpost cannot work on, and gives what is merely unwise about any other. Changes nothing. */
export async function requireFit(db: DataSource): Promise<StartError[]> {
  const { version, major, encoding, schema } = await serverFacts(db);
  const upgrade = `Use PostgreSQL ${OLDEST_TESTED} or later.`;
  if (major < MINIMUM_POSTGRES_VERSION) throw new StartError(`PostgreSQL ${version} is too old.`, upgrade);
  const wrongEncoding = `The database's encoding is ${encoding}, and Clearpost needs UTF8`;
  // SQL_ASCII keeps whatever bytes it is given, and so may be in use already.
  if (!['UTF8', 'SQL_ASCII'].includes(encoding)) throw new StartError(`${wrongEncoding}.`, MOVE_TO_UTF8);
  if (!schema)
    throw new StartError(
      'The search_path names no schema that exists and that this role may use.',
      "Create the schema, with Clearpost's role as its owner.",
    );
  if (await sharesSessions(db))
    throw new StartError(
      'The database is behind a pooler in transaction or statement mode, which Clearpost does not support.',
      'Set pool_mode = session for this database, or connect to PostgreSQL directly.',
    );
  return [
    major < OLDEST_TESTED && new StartError(`Clearpost has not been tested on PostgreSQL ${version}.`, upgrade),
    encoding !== 'UTF8' &&
      new StartError(
        `${wrongEncoding} to count and search text by its characters.`,
        `${MOVE_TO_UTF8} Then back up, and restore into it.`,
      ),
  ].filter((doubt) => doubt !== false);
}

/** Such a pooler would lose the queue's LISTEN and search_path. It shows by lending one client's session to another. */
async function sharesSessions(db: DataSource): Promise<boolean> {
  const runners = [db.createQueryRunner(), db.createQueryRunner()] as const;
  try {
    const one = await clientOf(runners[0].manager);
    const pid = await sessionOf(one);
    // Only a pooler gives a client a made-up process id at its login.
    if (pid === Reflect.get(one, 'processID')) return false;
    const other = await clientOf(runners[1].manager);
    for (let round = 0; round < 5; round++) {
      await other.query('BEGIN');
      const isShared = (await sessionOf(other)) === pid || (await sessionOf(one)) !== pid;
      await other.query('ROLLBACK');
      if (isShared) return true;
    }
    return false;
  } catch (error) {
    if (/statement pooling/.test((error as Error).message)) return true;
    throw error;
  } finally {
    for (const runner of runners) await runner.release();
  }
}

const sessionOf = async (client: pg.ClientBase) =>
  (await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid')).rows[0]?.pid;
