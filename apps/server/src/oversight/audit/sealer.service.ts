import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { Clock } from '../../platform/calendar/clock.js';
import { lock, rows, type Transaction } from '../../platform/database/sql.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { log } from '../../platform/process/log.js';
import { StartError } from '../../platform/process/start-error.js';
import { AuditSettings } from './audit.settings.js';
import { EMPTY_CHAIN, type Entries, extend, type Head, headText } from './chain.js';
import { SealEntity } from './seal.entity.js';

const NOTES_AT_ONCE = 100;

/**
 * Gives committed entries their positions, and chains them. A writer only leaves a note of its entries, which appears
 * when it commits. So writers never wait for each other, and no entry ever lands behind a position already given out.
 */
@Injectable()
export class Sealer {
  private running: Promise<unknown> = Promise.resolve();
  private next?: Promise<Head>;
  private logged = EMPTY_CHAIN;

  constructor(
    private readonly db: DataSource,
    private readonly clock: Clock,
    private readonly settings: AuditSettings,
    sweeps: Sweeps,
  ) {
    sweeps.define({ name: 'seal', schedule: [5], run: async () => this.logHead(await this.seal()) });
  }

  async onModuleInit(): Promise<void> {
    const [name] = await rows(this.db.manager, `SELECT WHERE current_setting('application_name') LIKE 'clearpost%'`);
    if (!name)
      throw new StartError(
        'An application_name in the database URL must begin with "clearpost": only its entries are sealed.',
      );
  }

  /** Seals all that was committed before this call. Callers share a run, so that they cannot fill the pool. */
  seal(): Promise<Head> {
    if (this.next) return this.next;
    const next = this.running.then(() => {
      this.next = undefined;
      return this.sealWaiting();
    });
    this.running = next.catch(() => {});
    return (this.next = next);
  }

  private async sealWaiting(): Promise<Head> {
    const [waiting] = await rows<{ id: string }>(
      this.db.manager,
      'SELECT id FROM journal_unsealed ORDER BY id DESC LIMIT 1',
    );
    while (waiting && (await this.db.transaction((tx) => this.sealSome(tx, waiting.id))) === NOTES_AT_ONCE);
    return currentHead(this.db.manager);
  }

  private async sealSome(tx: Transaction, lastNote: string): Promise<number> {
    await lock(tx, 'seal');
    const notes = await rows<Entries>(
      tx,
      `WITH taken AS (
         DELETE FROM journal_unsealed WHERE id IN (SELECT id FROM journal_unsealed WHERE id <= $1 ORDER BY id LIMIT $2)
         RETURNING *)
       SELECT entry_ids AS "entryIds", entry_hashes AS "entryHashes" FROM taken ORDER BY id`,
      [lastNote, NOTES_AT_ONCE],
    );
    await tx.insert(SealEntity, extend(await currentHead(tx), notes, this.clock.now(), this.settings.audit));
    return notes.length;
  }

  /** The log leaves the machine, and so keeps a head where no one with the database can change it. */
  private logHead(head: Head): void {
    if (head.hash !== this.logged.hash) log.info({ head: headText(head) }, 'Sealed the audit trail');
    this.logged = head;
  }
}

async function currentHead(db: EntityManager): Promise<Head> {
  const select =
    'SELECT last_position::float8 AS position, hash FROM journal_seals ORDER BY last_position DESC LIMIT 1';
  return (await rows<Head>(db, select))[0] ?? EMPTY_CHAIN;
}
