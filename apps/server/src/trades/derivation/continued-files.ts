import { createHash } from 'node:crypto';
import type { EntityManager } from 'typeorm';
import { kinds } from '../../inbound/files/files.exceptions.js';
import type { InboundFile } from '../../inbound/files/inbound-file.entity.js';
import { rows } from '../../platform/database/sql.js';

type Earlier = Pick<InboundFile, 'id' | 'size' | 'sha256'>;

/** The other files of this kind that have something set aside, shortest first. */
export function filesWithGaps(db: EntityManager, { id }: InboundFile, kind: string): Promise<Earlier[]> {
  return rows<Earlier>(
    db,
    `SELECT file.id, size::float8, sha256 FROM exceptions JOIN dds_files AS file ON file.id::text = key
     WHERE exceptions.kind = $1 AND resolved_at IS NULL AND file.kind = $2 AND file.id <> $3 ORDER BY size`,
    [kinds['dds-messages-set-aside'].name, kind, id],
  );
}

/**
 * Passes `source` on, and notes each earlier file that it starts with. A log copied while it grows often ends in half
 * a message, and whatever is still wrong with those bytes is reported for the longer copy.
 */
export async function* notingContinued(source: AsyncIterable<Uint8Array>, earlier: Earlier[], continued: string[]) {
  const hash = createHash('sha256');
  let start = 0;
  for await (const bytes of source) {
    const end = start + bytes.length;
    for (const { id, size, sha256 } of earlier.filter(({ size }) => start < size && size <= end)) {
      if (
        hash
          .copy()
          .update(bytes.subarray(0, size - start))
          .digest('hex') === sha256
      )
        continued.push(id);
    }
    hash.update(bytes);
    start = end;
    yield bytes;
  }
}
