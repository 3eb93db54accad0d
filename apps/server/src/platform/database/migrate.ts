import { runMigrations as migrateQueues } from 'bullmq';
import { DataSource, type EntityManager, MigrationExecutor } from 'typeorm';
import { migrations } from '#migrations';
import { log } from '../process/log.js';
import { StartError } from '../process/start-error.js';
import { dataSourceOptions } from './connection.js';
import { readDatabaseUrl } from './connection/database-url.js';
import type { DatabaseSettings } from './database.settings.js';
import { requireFit } from './fitness.js';
import { clientOf, lock, rows } from './sql.js';

/** Applies what is pending, all or nothing, and gives its names. Nodes that start together take turns. */
export function migrate(settings: DatabaseSettings): Promise<string[]> {
  return withFitDataSource(settings, async (db) => {
    const applied = await db.transaction(async (tx) => {
      await lock(tx, 'migrations');
      await pendingMigrations(tx);
      return new MigrationExecutor(db, tx.queryRunner).executePendingMigrations();
    });
    const runner = db.createQueryRunner();
    await migrateQueues(await clientOf(runner.manager)).finally(() => runner.release());
    return applied.map(({ name }) => name);
  });
}

export function requireMigrated(settings: DatabaseSettings): Promise<void> {
  return withFitDataSource(settings, async (db) => {
    if ((await pendingMigrations(db.manager)).length)
      throw new StartError('The database is older than this release.', 'Run `clearpost migrate`.');
  });
}

/** Refuses a database that a later release has migrated. Unlike TypeORM's own list, it makes no table. */
export async function pendingMigrations(db: EntityManager): Promise<string[]> {
  const [tables] = await rows<{ ours: boolean; queues: boolean }>(
    db,
    `SELECT EXISTS (SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'migrations') AS ours,
            EXISTS (SELECT FROM pg_tables WHERE schemaname = 'bullmq' AND tablename = 'migration') AS queues`,
  );
  const applied = tables?.ours ? await rows<{ name?: string }>(db, 'SELECT * FROM migrations') : [];
  const known = migrations.map(({ name }) => name);
  const unknown = applied.find(({ name = '' }) => !known.includes(name));
  if (unknown && !applied.some(({ name }) => name === known[0]))
    throw new StartError("The database holds another program's migrations.", 'Give Clearpost a database of its own.');
  if (unknown)
    throw new StartError(`A later release has migrated this database (${unknown.name}).`, 'Upgrade Clearpost.');
  const pending = known.filter((name) => !applied.some((migration) => migration.name === name));
  return tables?.queues ? pending : [...pending, 'the job queues'];
}

function withFitDataSource<T>(settings: DatabaseSettings, work: (db: DataSource) => Promise<T>): Promise<T> {
  for (const warning of readDatabaseUrl(settings.databaseUrl ?? '').warnings) log.warn(warning);
  return withDataSource(settings, async (db) => {
    for (const { message } of await requireFit(db)) log.warn(message);
    return work(db);
  });
}

export async function withDataSource<T>(
  settings: DatabaseSettings,
  work: (db: DataSource) => Promise<T>,
  { entities = [], onlyReads = false }: { entities?: (new () => object)[]; onlyReads?: boolean } = {},
): Promise<T> {
  const db = await new DataSource({ ...dataSourceOptions(settings, { onlyReads }), entities }).initialize();
  try {
    return await work(db);
  } finally {
    await db.destroy();
  }
}
