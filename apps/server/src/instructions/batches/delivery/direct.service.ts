import { Injectable } from '@nestjs/common';
import { isRefusal, type NewFile, type Transport, type TransportError } from '#libs/files/transport';
import { Connections } from '../../../platform/connections/connections.service.js';
import { isDirect } from '../records/batch.entity.js';
import { Arrivals } from './arrivals.service.js';
import type { ClaimedBatch } from './claims.service.js';
import { Contents, isAllEnd } from './contents.service.js';
import { ifRefused, look } from './far-side.js';
import { Progress } from './progress.service.js';

/**
 * Write the final name, and take a good close as sent. It needs no stat, read, rename or delete.
 *
 * Nothing at the far side can stop a second copy here, so the database does. No byte is written before "renaming" is
 * committed, nor the end before the stage `whole`. One upload alone gets that commit, and only a person undoes it.
 */
@Injectable()
export class Direct {
  constructor(
    private readonly connections: Connections,
    private readonly contents: Contents,
    private readonly progress: Progress,
    private readonly arrivals: Arrivals,
  ) {}

  async deliver(outbound: Transport, pending: ClaimedBatch): Promise<unknown> {
    // Asked now as well, so as not to leave an empty file.
    if (!(await this.progress.mayLeave(pending))) return this.progress.putBack(pending);
    const opened = await this.progress.uploading(pending, outbound.location, null);
    if (!opened) return;
    let file: NewFile;
    try {
      file = await outbound.create(opened.fileName);
    } catch (error) {
      if (isRefusal(error)) return this.refused(outbound, pending, error);
      throw error;
    }
    try {
      return await this.write(outbound, opened, file);
    } finally {
      await file.abandon();
    }
  }

  /** A file that lacks its end never gets it, since its worker has lost the batch. */
  async recover(batch: ClaimedBatch): Promise<unknown> {
    if (batch.uploadStage !== 'short')
      return this.progress.unconfirmed(
        batch,
        'Its worker was not heard from after it began to write. OCC may have the file.',
      );
    return this.connections.use('outbound', (outbound) => this.takeBack(outbound, batch));
  }

  private async write(outbound: Transport, opened: ClaimedBatch, file: NewFile): Promise<unknown> {
    const hasStart = !isAllEnd(opened);
    const begun = hasStart ? await this.progress.atLastStep(opened, 'short') : opened;
    if (!begun) return removeEmpty(outbound, opened);
    const end = await this.contents.writeStart(file, begun);
    const batch = await this.progress.atLastStep(begun, 'whole');
    if (!batch) return hasStart || removeEmpty(outbound, opened);

    const mayGoOn = (await this.progress.mayLeave(batch)) && (await this.progress.isOurs(batch));
    if (!mayGoOn) return this.stopShort(outbound, batch, hasStart);
    let isWritten = false;
    try {
      await file.append(end);
      await file.flush();
      isWritten = true;
      await file.finish();
    } catch (error) {
      if (isRefusal(error) && !isWritten) {
        await this.stopShort(outbound, batch, true, { keepClaim: true });
        throw error;
      }
      return this.arrivals.possible(batch, `${(error as Error).message} OCC may have the file.`);
    }
    return this.arrivals.certain(batch);
  }

  private async stopShort(outbound: Transport, whole: ClaimedBatch, mayHaveBytes: boolean, how = {}): Promise<unknown> {
    const batch = await this.progress.stoppedShort(whole);
    if (mayHaveBytes) return batch && this.takeBack(outbound, batch, how);
    if (batch) await removeEmpty(outbound, batch);
    return batch && this.progress.withdrawn(batch);
  }

  private async takeBack(outbound: Transport, batch: ClaimedBatch, how = {}): Promise<unknown> {
    if (await outbound.remove(batch.fileName).catch(ifRefused)) return this.progress.withdrawn(batch, how);
    return this.progress.unconfirmed(
      batch,
      'Its file was cut short and could not be taken back. OCC may have a part of it, but not the whole.',
    );
  }

  /** SFTP has no code for a name that is taken, so it is looked at where that is allowed. */
  private async refused(outbound: Transport, pending: ClaimedBatch, error: TransportError): Promise<unknown> {
    await this.progress.notOpened(pending);
    const final = await look(outbound, pending.fileName, pending).catch(() => undefined);
    if (final && final !== 'absent') return this.progress.nameTaken(pending, final);
    const isResend = isDirect(pending) && pending.uploadStage === 'disowned';
    if (final || !isResend || error.problem === 'no-folder') throw error;
    return this.progress.nameTaken(pending, 'unseen');
  }
}

/** Only for tidiness. Its name is spent, so nothing else can be under it. */
const removeEmpty = (outbound: Transport, { fileName }: ClaimedBatch) => outbound.remove(fileName).catch(() => false);
