import { createWriteStream, existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { to as copyTo } from 'pg-copy-streams';
import type { DatabaseSettings } from '../../platform/database/database.settings.js';
import { isDatabaseAway } from '../../platform/database/failures.js';
import { withDataSource } from '../../platform/database/migrate.js';
import { clientOf, rows, type Transaction } from '../../platform/database/sql.js';
import { StartError } from '../../platform/process/start-error.js';
import { version } from '../../platform/process/version.js';
import { END_OF_TABLE, type Header } from './backup-file.js';
import { copyTarget, sequencesOf, tablesOf } from './catalog.js';

/** Writes one consistent moment of the database, while the service runs. The file appears only when it is whole. */
export async function backUp(settings: DatabaseSettings, path: string): Promise<void> {
  if (existsSync(path)) throw new StartError(`${path} exists already. A backup never overwrites another.`);
  const draft = `${path}.${process.pid}.partial`;
  try {
    await withDataSource(
      settings,
      (db) =>
        db.transaction('REPEATABLE READ', (tx) =>
          pipeline(contents(tx), createGzip({ level: 3 }), createWriteStream(draft, { mode: 0o600, flush: true })),
        ),
      { onlyReads: true },
    );
    await rename(draft, path);
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    throw syscall && !isDatabaseAway(error) ? new StartError(`${path} cannot be written: ${message}`) : error;
  } finally {
    await rm(draft, { force: true });
  }
}

async function* contents(tx: Transaction): AsyncGenerator<string | Buffer> {
  const tables = await tablesOf(tx);
  if (!tables.length)
    throw new StartError('The database is empty. Check CLEARPOST_DATA_DIR and CLEARPOST_DATABASE_URL.');
  const migrations = await rows<{ name: string }>(tx, 'SELECT name FROM migrations ORDER BY id');
  const header: Header = {
    format: 'clearpost-backup',
    version: 1,
    release: version,
    takenAt: new Date().toISOString(),
    migrations: migrations.map(({ name }) => name),
    tables,
    sequences: await sequencesOf(tx),
  };
  yield `${JSON.stringify(header)}\n`;
  const client = await clientOf(tx);
  for (const table of tables) {
    const copy = client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`));
    try {
      yield* copy.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
    } finally {
      // If the file cannot be written, the connection is of no use, even to roll back, until the COPY has ended.
      copy.resume();
    }
    yield END_OF_TABLE;
  }
}
