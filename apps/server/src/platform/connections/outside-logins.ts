import type { DataSource } from 'typeorm';
import { type Transport, TransportError } from '#libs/files/transport';
import { Clock } from '../calendar/clock.js';
import type { DatabaseSettings } from '../database/database.settings.js';
import { lookAtCluster } from '../database/embedded/cluster.js';
import { pendingMigrations, withDataSource } from '../database/migrate.js';
import { ExceptionsService } from '../exceptions/exceptions.service.js';
import type { JobsSettings } from '../jobs/jobs.settings.js';
import { Lease } from '../jobs/lease.js';
import { Journal } from '../journal/journal.service.js';
import type { ConnectionsSettings } from './connections.settings.js';
import { type Applicant, type LoginGuard, Logins, type Opener } from './logins.service.js';

/** For a command that runs beside the service. It shares the count of refused logins if the database can be reached. */
export class OutsideLogins implements LoginGuard {
  private readonly refusals = new Set<string>();

  constructor(private readonly settings: ConnectionsSettings & DatabaseSettings & JobsSettings) {}

  async attempt(applicant: Applicant, open: Opener): Promise<Transport> {
    const key = JSON.stringify(applicant);
    const refusal = this.refusals.has(key);
    // The host key can still be checked.
    if (refusal)
      return open({
        beforeLogin: () => Promise.reject(new TransportError('login', 'this login has just been refused')),
      });
    try {
      return (await this.counted(applicant, open)) ?? (await open({}));
    } catch (error) {
      if (error instanceof TransportError && ['login', 'login-cut'].includes(error.problem)) this.refusals.add(key);
      throw error;
    }
  }

  allowAnother(): Promise<void> {
    return Promise.resolve(this.refusals.clear());
  }

  /** Undefined if there is no database to count in, and so nothing has been tried. */
  private async counted(applicant: Applicant, open: Opener): Promise<Transport | undefined> {
    let hasBegun = false;
    try {
      const databaseUrl = this.settings.databaseUrl ?? lookAtCluster(this.settings.dataDir)?.url;
      if (!databaseUrl) return undefined;
      return await withDataSource({ ...this.settings, databaseUrl }, async (db) => {
        if ((await pendingMigrations(db.manager)).length) return undefined;
        hasBegun = true;
        return this.loginsOn(db).attempt(applicant, open);
      });
    } catch (error) {
      if (hasBegun) throw error;
      return undefined;
    }
  }

  private loginsOn(db: DataSource): Logins {
    const { settings } = this;
    const clock = new Clock();
    const exceptions = new ExceptionsService(db, new Journal(clock), clock);
    return new Logins(db, exceptions, new Lease(db, settings, settings), settings);
  }
}
