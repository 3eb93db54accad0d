import { type DataSource, type EntityManager, In } from 'typeorm';
import { Clock } from '../../../platform/calendar/clock.js';
import type { Transaction } from '../../../platform/database/sql.js';
import { ExceptionEntity } from '../../../platform/exceptions/exception.entity.js';
import { ExceptionsService } from '../../../platform/exceptions/exceptions.service.js';
import { Journal } from '../../../platform/journal/journal.service.js';
import { Transitions } from '../../lifecycle/transitions.service.js';
import { BatchRecords, UNCLAIMED } from './batch-records.service.js';
import { BatchEntity } from './batch.entity.js';
import type { BatchesSettings } from './batches.settings.js';
import { kinds } from './restore-hold.exceptions.js';

const HOLD = kinds['restored-from-backup'];

/** What a backup shows as unsent may have been sent after it was taken, so a person must look first. */
export async function holdDelivery(db: DataSource, tx: Transaction, settings: BatchesSettings, takenAt: string) {
  const clock = new Clock();
  const journal = new Journal(clock);
  const exceptions = new ExceptionsService(db, journal, clock);
  const records = new BatchRecords(journal, exceptions, new Transitions(clock), clock, settings);
  const reason = `It was not yet sent in the backup of ${takenAt}, but may have been since.`;
  for (const batch of await tx.findBy(BatchEntity, { status: In(['pending', 'renaming', 'held']) })) {
    await records.change(tx, batch, { action: 'unconfirmed', reason, set: { status: 'unconfirmed', ...UNCLAIMED } });
  }
  const message = `The database was restored from a backup taken at ${takenAt}. No batch is made until this is dismissed: first check what OCC has received since.`;
  await exceptions.raise(tx, HOLD, [{ key: takenAt, message }]);
}

export const isDeliveryHeld = (db: EntityManager): Promise<boolean> =>
  db.existsBy(ExceptionEntity, { kind: HOLD.name, status: 'open' });
