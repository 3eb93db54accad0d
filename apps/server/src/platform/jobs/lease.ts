import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { DatabaseSettings } from '../database/database.settings.js';
import type { Transaction } from '../database/sql.js';
import { JobsSettings } from './jobs.settings.js';

/** How long a silent worker keeps what it holds: a job, a claim or a lock. */
@Injectable()
export class Lease {
  readonly seconds: number;
  private readonly idleSeconds: number;

  constructor(
    private readonly db: DataSource,
    { jobs }: JobsSettings,
    { database }: DatabaseSettings,
  ) {
    this.seconds = jobs.lockSeconds;
    this.idleSeconds = Math.min(jobs.lockSeconds, database.idleTransactionSeconds);
  }

  /** A worker that freezes inside it loses its locks as soon as it would lose a claim. */
  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.db.transaction(async (tx) => {
      await tx.query(`SET LOCAL idle_in_transaction_session_timeout = '${this.idleSeconds}s'`);
      return work(tx);
    });
  }
}
