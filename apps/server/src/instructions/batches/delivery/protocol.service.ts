import { Injectable } from '@nestjs/common';
import type { Transport } from '#libs/files/transport';
import { Archive } from '../../../platform/archive/archive.service.js';
import { Connections } from '../../../platform/connections/connections.service.js';
import { BatchesSettings } from '../records/batches.settings.js';
import { temporaryName } from '../records/file-name.js';
import type { ClaimedBatch } from './claims.service.js';
import { look, withdraw } from './far-side.js';
import { Progress } from './progress.service.js';

/**
 * One attempt at a batch: upload, verify, commit "renaming", rename, commit "sent".
 *
 * A worker can freeze between any two lines and wake at any time, so no lock can keep a file from arriving twice.
 * The temporary file does: a file can be renamed or removed only once. Each upload has a name of its own, which is
 * never written again; only the name committed with "renaming" is renamed; and a batch leaves "renaming" for another
 * upload only when that file has been removed, or on an operator's word.
 */
@Injectable()
export class Protocol {
  constructor(
    private readonly connections: Connections,
    private readonly archive: Archive,
    private readonly progress: Progress,
    private readonly settings: BatchesSettings,
  ) {}

  async attempt(batch: ClaimedBatch): Promise<unknown> {
    if (batch.status === 'renaming' && batch.location !== this.connections.location('outbound')) {
      const reason = `It was about to be renamed at ${batch.location}, which is no longer the outbound URL.`;
      return this.progress.unconfirmed(batch, reason, { mayHaveLeftover: true });
    }
    return this.connections.use('outbound', (outbound) => {
      if (batch.status === 'pending') return this.deliver(outbound, batch);
      return batch.status === 'renaming' ? this.recover(outbound, batch) : this.tidy(outbound, batch);
    });
  }

  private async deliver(outbound: Transport, pending: ClaimedBatch): Promise<unknown> {
    if (pending.mayHaveLeftover) await withdraw(outbound, pending);
    const final = await look(outbound, pending.fileName, pending);
    if (final === 'different') return this.progress.nameTaken(pending);
    if (final === 'same')
      return this.progress.unconfirmed(
        pending,
        'The same file is already in the outbound folder, from an upload that is not on record.',
      );

    if (pending.mayHaveLeftover && !(await this.progress.mayLeave(pending))) return this.progress.withdrawn(pending);

    const { temporaryFolder } = this.settings.batches;
    const temporary = temporaryName(pending.id, pending.claim, temporaryFolder);
    const batch = await this.progress.uploading(pending, outbound.location, temporary);
    if (!batch) return;
    // The look above has shown that the outbound folder is there, so this makes nothing on an unmounted share.
    if (temporaryFolder) await outbound.makeFolder(temporaryFolder);
    await outbound.write(temporary, this.archive.read(batch.sha256));

    const uploaded = await look(outbound, temporary, batch);
    if (uploaded === 'different') throw new Error('The uploaded file, read back, is not the batch.');
    if (uploaded === 'absent')
      return this.progress.unconfirmed(
        batch,
        'Its temporary file was taken away before the rename. If the far side collects hidden files, set batches.temporaryFolder.',
      );

    const renaming = await this.progress.aboutToRename(batch);
    return renaming ? this.rename(outbound, renaming, temporary) : withdraw(outbound, batch);
  }

  /** The temporary name is looked at first, so that a rename between the two looks is seen. */
  private async recover(outbound: Transport, batch: ClaimedBatch): Promise<unknown> {
    const temporary = batch.temporaryName as string;
    const uploaded = await look(outbound, temporary, batch);
    const final = await look(outbound, batch.fileName, batch);
    if (final === 'same') {
      // Some servers rename by link and unlink, and may have stopped between the two.
      await withdraw(outbound, batch);
      return this.progress.foundSent(batch);
    }
    if (uploaded === 'absent')
      return this.progress.unconfirmed(
        batch,
        'The rename was not seen to finish, and neither its temporary nor its final file is there. OCC may have collected it.',
      );
    return uploaded === 'same' && final === 'absent'
      ? this.rename(outbound, batch, temporary)
      : this.retreat(outbound, batch);
  }

  private async rename(outbound: Transport, batch: ClaimedBatch, temporary: string): Promise<unknown> {
    if (!(await this.progress.mayLeave(batch))) return this.retreat(outbound, batch);
    await outbound.rename(temporary, batch.fileName);
    return this.progress.renamed(batch);
  }

  /** If the file has gone meanwhile, another worker may have renamed it. */
  private async retreat(outbound: Transport, batch: ClaimedBatch): Promise<unknown> {
    if (!(await withdraw(outbound, batch))) throw new Error('The temporary file went before it could be removed.');
    return this.progress.withdrawn(batch);
  }

  private async tidy(outbound: Transport, batch: ClaimedBatch): Promise<void> {
    const wasThere = await withdraw(outbound, batch);
    await this.progress.tidied(batch, { wasThere });
  }
}
