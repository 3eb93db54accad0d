import { pipeline } from 'node:stream/promises';
import { escapeIdentifier } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { MigrationExecutor } from 'typeorm';
import { BatchEntity } from '../../instructions/batches/records/batch.entity.js';
import type { BatchesSettings } from '../../instructions/batches/records/batches.settings.js';
import { holdDelivery } from '../../instructions/batches/records/restore-hold.js';
import type { DatabaseSettings } from '../../platform/database/database.settings.js';
import { requireFit } from '../../platform/database/fitness.js';
import { migrate, withDataSource } from '../../platform/database/migrate.js';
import { clientOf, lock, type Transaction } from '../../platform/database/sql.js';
import { StartError } from '../../platform/process/start-error.js';
import { BackupReader, type Header } from './backup-file.js';
import { copyTarget, foreignKeysOf, tablesOf } from './catalog.js';

/** Into an empty database, all or nothing: the backup's own migrations, then its rows, then any later migrations. */
export async function restore(settings: DatabaseSettings & BatchesSettings, path: string): Promise<Header> {
  const backup = new BackupReader(path);
  const header = await backup.header();
  await withDataSource(
    settings,
    async (db) => {
      await requireFit(db);
      await db.transaction(async (tx) => {
        await lock(tx, 'migrations');
        if ((await tablesOf(tx)).length) {
          throw new StartError(
            'The database is not empty. Restore into a new data folder or a new database, before its first start.',
          );
        }
        const executor = new MigrationExecutor(db, tx.queryRunner);
        await migrateAsFarAs(header, executor);
        await load(tx, header, backup);
        await executor.executePendingMigrations();
        await holdDelivery(db, tx, settings, header.takenAt);
        await tx.query('ANALYZE');
      });
    },
    { entities: [BatchEntity] },
  );
  await migrate(settings);
  return header;
}

async function migrateAsFarAs({ migrations, release }: Header, executor: MigrationExecutor): Promise<void> {
  const known = await executor.getPendingMigrations();
  for (const name of migrations) {
    const migration = known.find((candidate) => candidate.name === name);
    if (!migration) throw new StartError(`The backup is of a later release (${release}). Upgrade Clearpost first.`);
    await executor.executeMigration(migration);
  }
}

/** With triggers off, since the rows that they would write are in the backup too. */
async function load(tx: Transaction, { tables, sequences }: Header, backup: BackupReader): Promise<void> {
  const client = await clientOf(tx);
  const foreignKeys = await foreignKeysOf(tx);
  for (const { drop } of foreignKeys) await tx.query(drop);
  for (const table of tables) {
    const name = escapeIdentifier(table.name);
    await tx.query(`ALTER TABLE ${name} DISABLE TRIGGER USER; TRUNCATE ${name}`);
    await pipeline(backup.nextTable(), client.query(copyFrom(`COPY ${copyTarget(table)} FROM STDIN`)));
    await tx.query(`ALTER TABLE ${name} ENABLE TRIGGER USER`);
  }
  await backup.requireEnd();
  for (const { add } of foreignKeys) await tx.query(add);
  for (const { name, value } of sequences) await tx.query('SELECT setval($1, $2)', [escapeIdentifier(name), value]);
}
