import { runMigrations as migrateQueues } from 'bullmq';
import { DataSource, MigrationExecutor } from 'typeorm';
import { StartError } from '../process/start-error.js';
import { dataSourceOptions } from './connection.js';
import type { DatabaseSettings } from './database.settings.js';
import { clientOf, lock } from './sql.js';

/** Applies what is pending, all or nothing, and gives its names. Nodes that start together take turns. */
export function migrate(settings: DatabaseSettings): Promise<string[]> {
  return withDataSource(settings, async (db) => {
    const applied = await db.transaction(async (tx) => {
      await lock(tx, 'migrations');
      const executor = new MigrationExecutor(db, tx.queryRunner);
      await refuseNewerDatabase(db, executor);
      return executor.executePendingMigrations();
    });
    const runner = db.createQueryRunner();
    await migrateQueues(await clientOf(runner.manager)).finally(() => runner.release());
    return applied.map(({ name }) => name);
  });
}

export function requireMigrated(settings: DatabaseSettings): Promise<void> {
  return withDataSource(settings, async (db) => {
    const executor = new MigrationExecutor(db);
    await refuseNewerDatabase(db, executor);
    const pending = await executor.getPendingMigrations();
    if (pending.length) throw new StartError('The database is older than this release. Run `clearpost migrate`.');
  });
}

async function refuseNewerDatabase(db: DataSource, executor: MigrationExecutor): Promise<void> {
  const known = db.migrations.map((migration) => migration.constructor.name);
  const unknown = (await executor.getExecutedMigrations()).find(({ name }) => !known.includes(name));
  if (unknown) throw new StartError(`A later release has migrated this database (${unknown.name}). Upgrade Clearpost.`);
}

type EntityTarget = new () => object;

export async function withDataSource<T>(
  settings: DatabaseSettings,
  work: (db: DataSource) => Promise<T>,
  entities: EntityTarget[] = [],
): Promise<T> {
  const db = await new DataSource({ ...dataSourceOptions(settings), entities }).initialize().catch((error: Error) => {
    throw new StartError(
      `Cannot connect to the database: ${error.message || String((error as { code?: string }).code)}`,
    );
  });
  try {
    return await work(db);
  } finally {
    await db.destroy();
  }
}
