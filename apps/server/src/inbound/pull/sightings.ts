import type { EntityManager } from 'typeorm';
import type { FileEntry, Transport } from '#libs/files/transport';
import { rows } from '../../platform/database/sql.js';
import type { InboundFile } from '../files/inbound-file.entity.js';
import { IS_BEING_TAKEN } from './downloads.service.js';

/** A name in the inbound folder, for as long as its size and time stay the same. */
export interface Sighting {
  name: string;
  stamp: string;
  seenAt: Date;
  /** Since when something under this name has waited to be taken, however it has changed. */
  firstSeenAt: Date;
  /** Set once its bytes are archived. */
  fileId: string | null;
  status: InboundFile['status'] | null;
}

export const stampOf = ({ size, modified }: FileEntry): string => `${size} ${modified.getTime()}`;

/** The stamp that a file has now, if it is there. Only a listing counts against it: a stat may tell another time. */
export async function stampNow(folder: Transport, name: string, expected: string): Promise<string | undefined> {
  const stat = await folder.stat(name).catch(() => undefined);
  const found = stat && stampOf(stat) === expected ? stat : (await folder.list()).find((entry) => entry.name === name);
  return found && stampOf(found);
}

/** A node that was frozen may come with an old listing, so what has gone is remembered for a while. */
const REMEMBERED = `interval '7 days'`;

/** What is known of a folder: so that an unchanged file is not downloaded again, and none goes untaken in silence. */
export class Sightings {
  constructor(
    private readonly db: EntityManager,
    readonly location: string,
  ) {}

  /** Notes what is new, has changed or is gone. What is `known` is read first, so that no newer file passes for gone. */
  async renew(known: Map<string, Sighting>, listed: FileEntry[], now: Date): Promise<Map<string, Sighting>> {
    const fresh = listed.filter((entry) => known.get(entry.name)?.stamp !== stampOf(entry));
    const names = new Set(listed.map(({ name }) => name));
    const gone = [...known.values()].filter(({ name }) => !names.has(name));
    if (gone.length) await this.markGone(gone);
    if (!fresh.length && !gone.length) return known;
    await this.db.query(
      `INSERT INTO dds_sightings AS sighting (location, seen_at, first_seen_at, name, stamp)
       SELECT $1, $2, $2, * FROM unnest($3::text[], $4::text[]) AS listed (name, stamp) ORDER BY name
       ON CONFLICT (location, name) DO UPDATE SET stamp = excluded.stamp, seen_at = $2, file_id = NULL, gone_at = NULL,
         first_seen_at = CASE WHEN sighting.file_id IS NULL AND sighting.gone_at IS NULL THEN sighting.first_seen_at ELSE $2 END,
         accounted_for = sighting.accounted_for AND sighting.stamp = excluded.stamp,
         part_sha256 = CASE WHEN sighting.gone_at IS NULL THEN sighting.part_sha256 END
       WHERE sighting.stamp <> excluded.stamp OR sighting.gone_at IS NOT NULL`,
      [this.location, now, fresh.map(({ name }) => name), fresh.map(stampOf)],
    );
    return this.all();
  }

  /** Those that are still there. */
  async all(): Promise<Map<string, Sighting>> {
    const found = await rows<Sighting>(
      this.db,
      `SELECT sighting.name, stamp, seen_at AS "seenAt", coalesce(first_seen_at, seen_at) AS "firstSeenAt",
              file_id AS "fileId", status
       FROM dds_sightings AS sighting LEFT JOIN dds_files ON id = file_id WHERE location = $1 AND gone_at IS NULL`,
      [this.location],
    );
    return new Map(found.map((sighting) => [sighting.name, sighting]));
  }

  /** False if other content has been taken under the name since, as when this node was frozen. */
  async markTaken(tx: EntityManager, entry: FileEntry, fileId: string): Promise<boolean> {
    const key = [this.location, entry.name, stampOf(entry), fileId];
    const named = 'location = $1 AND name = $2';
    await tx.query(
      `UPDATE dds_sightings SET file_id = $4, accounted_for = true, part_sha256 = NULL WHERE ${named} AND stamp = $3`,
      key,
    );
    const overtaken = `SELECT FROM dds_sightings WHERE ${named} AND stamp <> $3 AND file_id <> $4`;
    return !(await rows(tx, overtaken, key)).length;
  }

  async markOpened(entry: FileEntry, wasOpened: boolean): Promise<void> {
    await this.db.query(
      'UPDATE dds_sightings SET opened_stamp = CASE WHEN $4 THEN stamp END WHERE location = $1 AND name = $2 AND stamp = $3',
      [this.location, entry.name, stampOf(entry), wasOpened],
    );
  }

  /** A mailbox may not give a file again once it has been opened, so other content under its name is another file. */
  async markReplaced(changed: Pick<Sighting, 'name' | 'stamp'>[]): Promise<void> {
    for (const { name, stamp } of changed)
      await this.db.query(
        `UPDATE dds_sightings AS sighting SET gone_at = clock_timestamp() WHERE location = $1 AND name = $2 AND stamp = $3
           AND opened_stamp = stamp AND file_id IS NULL AND gone_at IS NULL AND NOT ${IS_BEING_TAKEN}`,
        [this.location, name, stamp],
      );
  }

  /** They are not wanted, so they are never missed. */
  async forget(names: string[]): Promise<void> {
    if (names.length)
      await this.db.query('DELETE FROM dds_sightings WHERE location = $1 AND name = ANY($2)', [this.location, names]);
  }

  async markGone(gone: Pick<Sighting, 'name' | 'stamp'>[], db = this.db): Promise<void> {
    await db.query(
      `UPDATE dds_sightings SET gone_at = clock_timestamp() WHERE location = $1 AND name IN (
         SELECT name FROM dds_sightings WHERE location = $1 AND gone_at IS NULL
           AND (name, stamp) IN (SELECT * FROM unnest($2::text[], $3::text[])) ORDER BY name FOR UPDATE)`,
      [this.location, gone.map(({ name }) => name), gone.map(({ stamp }) => stamp)],
    );
  }

  async forgetOld(): Promise<void> {
    await this.db.query(
      `DELETE FROM dds_sightings WHERE (accounted_for OR file_id IS NOT NULL) AND gone_at < clock_timestamp() - ${REMEMBERED}`,
    );
  }
}
