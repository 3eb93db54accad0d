import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { rows } from '../../platform/database/sql.js';
import { Lease } from '../../platform/jobs/lease.js';
import { log } from '../../platform/process/log.js';

/** SQL: some node has the file of a `sighting` in hand. */
export const IS_BEING_TAKEN = `EXISTS (SELECT FROM dds_downloads AS download
  WHERE (download.location, download.name) = (sighting.location, sighting.name) AND until > clock_timestamp())`;

/** Which files are being downloaded. A mailbox may stop listing one as it is opened, and another node must not miss it. */
@Injectable()
export class Downloads {
  constructor(
    private readonly db: DataSource,
    private readonly lease: Lease,
  ) {}

  async during<T>(location: string, name: string, work: () => Promise<T>): Promise<T> {
    const until = 'clock_timestamp() + make_interval(secs => $2)';
    const values = [randomUUID(), this.lease.seconds];
    const warn = (err: unknown) => log.warn({ err, name }, 'Could not keep the note of a download');
    await this.db.query(`INSERT INTO dds_downloads VALUES ($1, $3, $4, ${until})`, [...values, location, name]);
    const renew = () =>
      void this.db.query(`UPDATE dds_downloads SET until = ${until} WHERE id = $1`, values).catch(warn);
    const timer = setInterval(renew, (this.lease.seconds * 1000) / 3);
    try {
      return await work();
    } finally {
      clearInterval(timer);
      const end = `DELETE FROM dds_downloads WHERE id = $1 OR until < clock_timestamp() - interval '1 day'`;
      await this.db.query(end, [values[0]]).catch(warn);
    }
  }

  /** Whether a file that has left the folder is still on its way to the archive. */
  async areAnyGone(location: string): Promise<boolean> {
    const select = `SELECT FROM dds_sightings AS sighting
                    WHERE location = $1 AND gone_at IS NOT NULL AND NOT accounted_for AND ${IS_BEING_TAKEN} LIMIT 1`;
    return (await rows(this.db.manager, select, [location])).length > 0;
  }
}
