import { Injectable } from '@nestjs/common';
import type { NewFile } from '#libs/files/transport';
import { Archive } from '../../../platform/archive/archive.service.js';
import { Pgp } from '../../../platform/connections/pgp.service.js';
import { bytesOf } from '../records/batch.entity.js';
import type { ClaimedBatch } from './claims.service.js';
import { Progress } from './progress.service.js';

/** One SFTP request, so it arrives whole or not at all. Most batches are shorter, and have no other part. */
const END_BYTES = 30 * 1024;

export const isAllEnd = (batch: ClaimedBatch): boolean => bytesOf(batch).size <= END_BYTES;

/** The bytes that leave. */
@Injectable()
export class Contents {
  constructor(
    private readonly archive: Archive,
    private readonly pgp: Pgp,
    private readonly progress: Progress,
  ) {}

  /** OpenPGP gives other bytes each time. So they are archived before they leave, and made anew only for other keys. */
  async prepare(batch: ClaimedBatch): Promise<ClaimedBatch | undefined> {
    const sealer = await this.pgp.sealer();
    if ((sealer?.terms ?? null) === batch.sealedWith) return batch;
    const file = await sealer?.seal(batch.fileName, batch.sha256);
    try {
      const sealed = {
        sealedWith: sealer?.terms ?? null,
        sealedSha256: file?.sha256 ?? null,
        sealedSize: file?.size ?? null,
      };
      return await this.progress.sealed(batch, sealed, async (tx) => file && this.archive.store(tx, file));
    } finally {
      await file?.close();
    }
  }

  /** Writes all but the end, and gives that. Without it the file is neither XML nor OpenPGP. */
  async writeStart(file: NewFile, batch: ClaimedBatch): Promise<Buffer> {
    const { sha256, size } = bytesOf(batch);
    const end: Buffer[] = [];
    let left = Math.max(0, size - END_BYTES);
    for await (const bytes of this.archive.read(sha256)) {
      const start = bytes.subarray(0, left);
      left -= start.length;
      await file.append(start);
      if (start.length < bytes.length) end.push(bytes.subarray(start.length));
    }
    await file.flush();
    return Buffer.concat(end);
  }
}
