import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { rows, type Transaction } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { BatchRecords } from '../batches/records/batch-records.service.js';
import { Packer } from '../batches/records/packer.service.js';
import { UNBATCHED } from '../lifecycle/status.js';
import { Transitions } from '../lifecycle/transitions.service.js';
import type { Upload } from './upload.entity.js';
import type { UploadCancellationView } from './uploads.schemas.js';

type Row = UploadCancellationView['left'][number];

/** Stops all of an upload that has not left, be it waiting, queued or in a batch that has not begun to go. */
@Injectable()
export class Cancellation {
  constructor(
    private readonly db: DataSource,
    private readonly batches: BatchRecords,
    private readonly packer: Packer,
    private readonly transitions: Transitions,
    private readonly journal: Journal,
  ) {}

  cancel({ name: actor }: Caller, { id, members }: Upload, given?: string): Promise<UploadCancellationView> {
    const reason = given ?? `Upload ${id} was cancelled.`;
    return this.db.transaction(async (tx) => {
      // With its members locked, nothing of it goes into a batch meanwhile.
      const whose = await rows<{ member: string }>(
        tx,
        'SELECT DISTINCT member FROM instructions WHERE upload_id = $1 ORDER BY 1',
        [id],
      );
      for (const { member } of whose) await this.batches.lockMember(tx, member);
      const before = await instructionsOf(tx, id);

      const stop = (some: Row[]) =>
        this.transitions.apply(
          tx,
          { to: 'cancelled', from: UNBATCHED, actor, reason, isKnown: true },
          some.map((row) => ({ id: row.id })),
        );
      const batched = before.filter(({ status }) => status === 'batched').map((row) => row.id);
      await this.packer.repackHolding(tx, batched, { actor, reason }, (batch) =>
        stop(before.filter(({ batchId }) => batchId === batch.id)),
      );
      await stop(before.filter(({ status }) => UNBATCHED.includes(status)));

      const left = (await instructionsOf(tx, id)).filter(({ status }) => status !== 'cancelled');
      const alreadyCancelled = before.filter(({ status }) => status === 'cancelled').length;
      const cancelled = before.length - alreadyCancelled - left.length;
      const change = { subject: 'upload', subjectId: id, member: members.length === 1 ? (members[0] ?? null) : null };
      if (cancelled)
        await this.journal.record(tx, actor, {
          ...change,
          action: 'cancelled',
          reason,
          data: { cancelled, left: left.length },
        });
      return { cancelled, alreadyCancelled, left };
    });
  }
}

const instructionsOf = (tx: Transaction, uploadId: string) =>
  rows<Row>(
    tx,
    'SELECT id, reference, status, batch_id AS "batchId" FROM instructions WHERE upload_id = $1 ORDER BY id',
    [uploadId],
  );
