import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { rows, type Transaction } from '../../../platform/database/sql.js';
import { Lease } from '../../../platform/jobs/lease.js';
import { BatchRecords, NO_LEFTOVER, UNCLAIMED } from '../records/batch-records.service.js';
import { BatchEntity, isDirect, MAY_HAVE_ARRIVED } from '../records/batch.entity.js';

const COMMIT_TRIES = 10;

/**
 * What a worker's own upload came to. That is true whoever has the batch now, so it is recorded without a claim.
 * Only this worker may know it, so it waits out a short absence of the database.
 */
@Injectable()
export class Arrivals {
  constructor(
    private readonly records: BatchRecords,
    private readonly lease: Lease,
  ) {}

  /** The rename, or the close of the final file, has gone through. */
  certain(upload: BatchEntity): Promise<void> {
    return this.commit(upload, async (tx, batch, isLastUpload) => {
      const { status } = batch;
      const wrong = 'was settled as not sent, but had arrived.';
      if (isLastUpload && status === 'sent') {
        await tx.update(BatchEntity, batch.id, NO_LEFTOVER);
      } else if (isLastUpload && MAY_HAVE_ARRIVED.includes(status)) {
        await this.records.markSent(tx, batch, { set: NO_LEFTOVER });
      } else if (status === 'pending' || status === 'held') {
        await this.records.markSent(tx, batch, { reason: `It ${wrong}`, set: NO_LEFTOVER });
      } else {
        await this.records.contradict(
          tx,
          batch,
          `${wrong} It is now ${status}, so OCC may have its instructions twice.`,
        );
      }
    });
  }

  /** All its bytes may have gone out, and this worker sends no more. `reason` is for a direct upload, which ends here. */
  possible(upload: BatchEntity, reason?: string): Promise<void> {
    return this.commit(upload, async (tx, batch, isLastUpload) => {
      const { id, status } = batch;
      const unconfirmed = { status: 'unconfirmed', ...UNCLAIMED } as const;
      if (await wasDisowned(tx, upload)) {
        const wrong = 'was settled as not sent while a worker still had it, and that worker may have delivered it.';
        if (status === 'pending' || status === 'held')
          await this.records.change(tx, batch, { action: 'unconfirmed', reason: `It ${wrong}`, set: unconfirmed });
        else
          await this.records.contradict(
            tx,
            batch,
            `${wrong} It is now ${status}, so OCC may have its instructions twice.`,
          );
      } else if (isLastUpload && isDirect(batch)) {
        await tx.update(BatchEntity, id, { uploadStage: 'ended' });
        if (status === 'renaming')
          await this.records.change(tx, batch, {
            action: 'unconfirmed',
            reason: reason?.replaceAll('\0', ''),
            set: unconfirmed,
          });
      }
    });
  }

  private async commit(
    { id, uploadId, temporaryName }: BatchEntity,
    record: (tx: Transaction, batch: BatchEntity, isLastUpload: boolean) => Promise<void>,
  ): Promise<void> {
    for (let tries = 1; ; tries++) {
      try {
        return await this.lease.transaction(async (tx) => {
          const batch = await this.records.lock(tx, id);
          await record(tx, batch, batch.uploadId === uploadId && batch.temporaryName === temporaryName);
        });
      } catch (error) {
        if (tries === COMMIT_TRIES) throw error;
        await sleep(tries * 200);
      }
    }
  }
}

/** An operator said "not sent" of this upload, without its file having been removed. */
async function wasDisowned(tx: Transaction, { id, uploadId }: BatchEntity): Promise<boolean> {
  const select = `SELECT FROM journal WHERE subject = 'batch' AND subject_id = $1 AND action = 'not-sent' AND data ->> 'upload' = $2`;
  return (await rows(tx, select, [id, uploadId])).length > 0;
}
