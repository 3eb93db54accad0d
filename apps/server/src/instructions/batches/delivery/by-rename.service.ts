import { Injectable } from '@nestjs/common';
import { isRefusal, type NewFile, type Transport } from '#libs/files/transport';
import { Connections } from '../../../platform/connections/connections.service.js';
import { BatchesSettings } from '../records/batches.settings.js';
import { temporaryName } from '../records/file-name.js';
import { Arrivals } from './arrivals.service.js';
import type { ClaimedBatch } from './claims.service.js';
import { Contents } from './contents.service.js';
import { ifRefused, look, withdraw } from './far-side.js';
import { Progress } from './progress.service.js';

const FOR_A_MAILBOX = 'A far side that takes every file, or forbids reading back, needs batches.delivery=direct.';

/**
 * Upload under a temporary name, verify, rename.
 *
 * A worker can freeze between any two lines and wake at any time, so no lock can keep a file from arriving twice.
 * The temporary file does: a file can be renamed, removed or collected only once. Each upload has a name of its own,
 * and only the one committed with "renaming" is ever made whole.
 */
@Injectable()
export class ByRename {
  constructor(
    private readonly connections: Connections,
    private readonly contents: Contents,
    private readonly progress: Progress,
    private readonly arrivals: Arrivals,
    private readonly settings: BatchesSettings,
  ) {}

  async deliver(outbound: Transport, pending: ClaimedBatch): Promise<unknown> {
    const final = await look(outbound, pending.fileName, pending).catch(withAdvice);
    if (final !== 'absent') return this.progress.nameTaken(pending, final);

    const { temporaryFolder } = this.settings.batches;
    const temporary = temporaryName(pending.id, pending.claim, temporaryFolder);
    const batch = await this.progress.uploading(pending, outbound.location, temporary);
    if (!batch) return;
    // The look above has shown that the outbound folder is there, so this makes nothing on an unmounted share.
    if (temporaryFolder) await outbound.makeFolder(temporaryFolder);
    const file = await outbound.create(temporary);
    const drop = async () => {
      await file.abandon();
      // It lacks its end, so it does no harm if it cannot be removed now.
      await withdraw(outbound, batch).catch(() => {});
    };
    const end = await this.contents.writeStart(file, batch).catch(async (error: unknown) => {
      await drop();
      throw error;
    });
    try {
      const renaming = await this.progress.atLastStep(batch, 'whole');
      return await (renaming ? this.complete(outbound, renaming, file, end) : drop());
    } finally {
      await file.abandon();
    }
  }

  /** The temporary name is looked at first, so that a rename between the two looks is seen. */
  recover(batch: ClaimedBatch): Promise<unknown> {
    return this.connections.use('outbound', async (outbound) => {
      const uploaded = await look(outbound, batch.temporaryName as string, batch).catch(async (error: unknown) => {
        // Uploading it again would only give the far side another chance to take it.
        const isWanted = this.settings.batches.delivery === 'rename' && (await this.progress.mayLeave(batch));
        return isWanted ? withAdvice(error) : ifRefused(error);
      });
      const final = await look(outbound, batch.fileName, batch);
      if (final === 'same') {
        // Some servers rename by link and unlink, and may have stopped between the two.
        await withdraw(outbound, batch);
        return this.progress.foundSent(batch);
      }
      if (uploaded === 'absent')
        return this.progress.unconfirmed(
          batch,
          'Its delivery was not seen to finish, and neither its temporary nor its final file is there. OCC may have collected it.',
        );
      const isReady = uploaded === 'same' && final === 'absent' && this.settings.batches.delivery === 'rename';
      return isReady ? this.rename(outbound, batch) : this.retreat(outbound, batch);
    });
  }

  private async complete(outbound: Transport, batch: ClaimedBatch, file: NewFile, end: Buffer): Promise<unknown> {
    const mayLeave = await this.progress.mayLeave(batch);
    if (!(await this.progress.isOurs(batch))) return;
    if (!mayLeave) {
      await file.abandon();
      // It lacks its end, so it does not matter whether it was still there.
      await withdraw(outbound, batch);
      return this.progress.withdrawn(batch);
    }
    try {
      await file.append(end);
      await file.finish();
    } catch (error) {
      await file.abandon();
      if (isRefusal(error)) await this.takeBack(outbound, batch);
      await this.arrivals.possible(batch);
      throw error;
    }
    return this.verifyAndRename(outbound, batch);
  }

  private async verifyAndRename(outbound: Transport, batch: ClaimedBatch): Promise<unknown> {
    const uploaded = await look(outbound, batch.temporaryName as string, batch).catch(async (error: unknown) => {
      await this.arrivals.possible(batch);
      return withAdvice(error);
    });
    if (uploaded === 'same') return this.rename(outbound, batch);
    if (uploaded === 'different') {
      await this.takeBack(outbound, batch);
      throw new Error('The uploaded file, read back, is not the batch.');
    }
    await this.arrivals.possible(batch);
    const advice = `If it collects hidden files, set batches.temporaryFolder. ${FOR_A_MAILBOX}`;
    return this.progress.unconfirmed(batch, `The far side took its temporary file before the rename. ${advice}`);
  }

  private async rename(outbound: Transport, batch: ClaimedBatch): Promise<unknown> {
    const mayLeave = await this.progress.mayLeave(batch);
    // Whoever has the batch now counts on finding the temporary file.
    if (!(await this.progress.isOurs(batch))) return;
    if (!mayLeave) return this.retreat(outbound, batch);
    await outbound.rename(batch.temporaryName as string, batch.fileName).catch(withAdvice);
    return this.arrivals.certain(batch);
  }

  /** If the file has gone meanwhile, another worker may have renamed it. */
  private async retreat(outbound: Transport, batch: ClaimedBatch): Promise<unknown> {
    if (!(await withdraw(outbound, batch))) throw new Error('The temporary file went before it could be removed.');
    return this.progress.withdrawn(batch);
  }

  /** Before a failure is recorded, for which the claim is kept. If this fails too, the next attempt sees to it. */
  private async takeBack(outbound: Transport, batch: ClaimedBatch): Promise<void> {
    if (await withdraw(outbound, batch).catch(() => false)) await this.progress.withdrawn(batch, { keepClaim: true });
  }
}

function withAdvice(error: unknown): never {
  if (isRefusal(error) && error.problem === 'failed') error.message += ` ${FOR_A_MAILBOX}`;
  throw error;
}
