import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { InputError } from '#libs/base/findings';
import { Archive } from '../../platform/archive/archive.service.js';
import type { SpooledFile } from '../../platform/archive/spooled-file.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { SYSTEM } from '../../platform/journal/journal.service.js';
import { FileKinds } from '../files/file-kinds.service.js';
import { Reception } from '../files/reception.service.js';
import { findings } from './codes.js';
import { IS_BEING_TAKEN } from './downloads.service.js';
import { kinds } from './pull.exceptions.js';
import type { Sighting } from './sightings.js';

const PART = 'partial-download';
const MISSED = kinds['dds-file-missed'];

/** SQL: the cleaner's own name for a file that was taken. */
const IS_OUR_RENAME = `EXISTS (SELECT FROM dds_sightings AS taken WHERE taken.location = sighting.location
  AND taken.name = substring(sighting.name FROM '^(.*)\\.clearpost-\\d+$') AND taken.stamp = sighting.stamp AND taken.file_id IS NOT NULL)`;

const IS_MISSED = `location = $1 AND gone_at IS NOT NULL AND file_id IS NULL AND NOT accounted_for AND NOT ${IS_BEING_TAKEN}`;

type Named = Pick<Sighting, 'name' | 'stamp'>;

const keyOf = ({ name, stamp }: Named) => `${stamp} ${name}`;

/** Files that were seen in the inbound folder and not taken, and whatever came of them. */
@Injectable()
export class MissedFiles {
  constructor(
    private readonly db: DataSource,
    private readonly archive: Archive,
    private readonly reception: Reception,
    private readonly exceptions: ExceptionsService,
    fileKinds: FileKinds,
  ) {
    // A kind that never loads: text that is cut at the end of a line would pass for a whole file.
    const message = 'Its download may be incomplete. If it is whole after all, hand it in.';
    const load = () => Promise.reject(new InputError(findings.error('partial-download', '', message)));
    fileKinds.define({ name: PART, recognises: () => false, load });
  }

  /** A download that cannot be used may be the only one that the far side allows. The longest is kept. */
  async keepPart(location: string, part: SpooledFile): Promise<void> {
    if (!part.size) return;
    const where = `location = $1 AND name = $2 AND file_id IS NULL
                   AND coalesce((SELECT size FROM archived_files WHERE sha256 = part_sha256), 0) < $3`;
    const values = [location, part.name, part.size];
    await this.db.transaction(async (tx) => {
      if (!(await rows(tx, `SELECT FROM dds_sightings WHERE ${where}`, values)).length) return;
      await this.archive.store(tx, part);
      await tx.query(`UPDATE dds_sightings SET part_sha256 = $4 WHERE ${where}`, [...values, part.sha256]);
    });
  }

  /** Puts the part that was kept, if any, in quarantine, where a person can see it. Gives the id of that file. */
  async showPart(location: string, name: string): Promise<string | undefined> {
    const select = `SELECT part_sha256 AS sha256 FROM dds_sightings WHERE location = $1 AND name = $2 AND part_sha256 IS NOT NULL`;
    const [kept] = await rows<{ sha256: string }>(this.db.manager, select, [location, name]);
    if (!kept) return undefined;
    const part = await this.archive.spoolOurOwn(name, this.archive.read(kept.sha256));
    try {
      const origin = { source: 'pulled', receivedBy: SYSTEM, memberLimit: null, kind: PART } as const;
      return (await this.reception.receive(part, origin)).file.id;
    } finally {
      await part.close();
    }
  }

  async report(location: string): Promise<void> {
    await this.db.query(
      `UPDATE dds_sightings AS sighting SET accounted_for = true WHERE ${IS_MISSED} AND ${IS_OUR_RENAME}`,
      [location],
    );
    const select = `SELECT name, stamp FROM dds_sightings AS sighting WHERE ${IS_MISSED} ORDER BY name`;
    for (const missed of await rows<Named>(this.db.manager, select, [location])) {
      const { name, stamp } = missed;
      const partId = await this.showPart(location, name);
      const kept = partId ? `What came of it is in quarantine, as file ${partId}.` : 'None of it was kept.';
      const message = `${name} (${parseInt(stamp)} bytes) was in the inbound folder, and went before it was taken. ${kept}`;
      const cause = { key: keyOf(missed), message, ...(partId && { subject: 'dds-file', subjectId: partId }) };
      const mark = `UPDATE dds_sightings AS sighting SET accounted_for = true WHERE ${IS_MISSED} AND name = $2 RETURNING 1`;
      await this.db.transaction(async (tx) => {
        if ((await rows(tx, mark, [location, name])).length) await this.exceptions.raise(tx, MISSED, [cause]);
      });
    }
  }

  /** As when a node that was frozen had it all along. */
  taken(tx: Transaction, file: Named): Promise<void> {
    return this.exceptions.resolve(tx, MISSED, [keyOf(file)]);
  }

  /** Put out again or handed in, with the same name and size. */
  async resolveThoseThatCame(): Promise<void> {
    const came = await rows<{ key: string }>(
      this.db.manager,
      `SELECT key FROM exceptions WHERE kind = $1 AND resolved_at IS NULL AND EXISTS (
         SELECT FROM dds_files WHERE status = 'stored' AND received_at >= raised_at
           AND size || ' ' || split_part(key, ' ', 2) || ' ' || name = key)`,
      [MISSED.name],
    );
    await this.exceptions.resolve(
      this.db.manager,
      MISSED,
      came.map(({ key }) => key),
    );
  }
}
