import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Clock } from '../../calendar/clock.js';
import { lock, rows, type Transaction } from '../../database/sql.js';
import { Problem } from '../../http/problem.js';
import { hashOf } from '../keys/tokens.js';
import { SignInSettings } from './sign-in.settings.js';

/** The tight limit is on a name and an address together, so that one machine cannot lock a person out of another. */
const WIDER_LIMIT = 10;

/** Limits failed sign-ins across all nodes, for names that exist and names that do not alike. */
@Injectable()
export class Throttle {
  constructor(
    private readonly db: DataSource,
    private readonly clock: Clock,
    private readonly settings: SignInSettings,
  ) {}

  /** Counts the attempt as failed before it is judged, so that many at once get no more tries. */
  async admit(name: string, address: string): Promise<void> {
    const { maxFailures, failureMinutes } = this.settings.signIn;
    const now = this.clock.now();
    const since = new Date(now.getTime() - failureMinutes * 60_000);
    const admitted = await this.db.transaction(async (tx) => {
      await lock(tx, 'sign-in attempts');
      await tx.query('DELETE FROM sign_in_attempts WHERE at <= $1', [since]);
      return rows(
        tx,
        `INSERT INTO sign_in_attempts (name_sha256, address, at)
         SELECT $1, $2, $3 FROM sign_in_attempts WHERE name_sha256 = $1 OR address = $2
         HAVING count(*) FILTER (WHERE name_sha256 = $1 AND address = $2) < $4
            AND count(*) FILTER (WHERE name_sha256 = $1) < $5 AND count(*) FILTER (WHERE address = $2) < $5
         RETURNING 1`,
        [hashOf(name), address, now, maxFailures, maxFailures * WIDER_LIMIT],
      );
    });
    if (!admitted.length) throw new Problem(429, `Too many failed sign-ins. Try again in ${failureMinutes} minutes.`);
  }

  async forgive(tx: Transaction, name: string, address: string): Promise<void> {
    await lock(tx, 'sign-in attempts');
    await tx.query('DELETE FROM sign_in_attempts WHERE name_sha256 = $1 AND address = $2', [hashOf(name), address]);
  }
}
