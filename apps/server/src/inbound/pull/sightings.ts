import type { EntityManager } from 'typeorm';
import type { FileEntry } from '#libs/files/transport';
import { rows } from '../../platform/database/sql.js';
import type { InboundFile } from '../files/inbound-file.entity.js';

/** A name in the inbound folder, for as long as its size and time stay the same. */
export interface Sighting {
  name: string;
  stamp: string;
  seenAt: Date;
  /** Set once its bytes are archived. */
  fileId: string | null;
  status: InboundFile['status'] | null;
}

export const stampOf = ({ size, modified }: FileEntry): string => `${size} ${modified.getTime()}`;

/** What is known of a folder, so that an unchanged file is not downloaded again. Losing it costs only a download. */
export class Sightings {
  constructor(
    private readonly db: EntityManager,
    private readonly location: string,
  ) {}

  /** Forgets what is gone or has changed, and notes what is new. */
  async renew(listed: FileEntry[], now: Date): Promise<Map<string, Sighting>> {
    const known = await this.all();
    const fresh = listed.filter((entry) => known.get(entry.name)?.stamp !== stampOf(entry));
    const names = new Set(listed.map(({ name }) => name));
    const gone = [...known.keys()].filter((name) => !names.has(name));
    if (gone.length) await this.forget(gone);
    if (!fresh.length && !gone.length) return known;
    await this.db.query(
      `INSERT INTO dds_sightings AS sighting (location, seen_at, name, stamp)
       SELECT $1, $2, * FROM unnest($3::text[], $4::text[]) AS listed (name, stamp) ORDER BY name
       ON CONFLICT (location, name) DO UPDATE SET stamp = excluded.stamp, seen_at = excluded.seen_at, file_id = NULL
         WHERE sighting.stamp <> excluded.stamp`,
      [this.location, now, fresh.map(({ name }) => name), fresh.map(stampOf)],
    );
    return this.all();
  }

  async all(): Promise<Map<string, Sighting>> {
    const found = await rows<Sighting>(
      this.db,
      `SELECT sighting.name, stamp, seen_at AS "seenAt", file_id AS "fileId", status
       FROM dds_sightings AS sighting LEFT JOIN dds_files ON id = file_id WHERE location = $1`,
      [this.location],
    );
    return new Map(found.map((sighting) => [sighting.name, sighting]));
  }

  /** False if other content has been taken under the name since, as when this node was frozen. */
  async markTaken(tx: EntityManager, entry: FileEntry, fileId: string): Promise<boolean> {
    const key = [this.location, entry.name, stampOf(entry)];
    const named = 'location = $1 AND name = $2';
    await tx.query(`UPDATE dds_sightings SET file_id = $4 WHERE ${named} AND stamp = $3`, [...key, fileId]);
    const overtaken = `SELECT FROM dds_sightings WHERE ${named} AND stamp <> $3 AND file_id <> $4`;
    return !(await rows(tx, overtaken, [...key, fileId])).length;
  }

  async forget(names: string[], db = this.db): Promise<void> {
    await db.query('DELETE FROM dds_sightings WHERE location = $1 AND name = ANY($2)', [this.location, names]);
  }
}
