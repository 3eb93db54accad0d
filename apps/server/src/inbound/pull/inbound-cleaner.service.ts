import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type Transport, TransportError } from '#libs/files/transport';
import { Connections } from '../../platform/connections/connections.service.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { DdsSettings } from '../dds/dds.settings.js';
import { kinds } from './pull.exceptions.js';
import { type Sighting, stampNow } from './sightings.js';
import type { Round } from './taker.service.js';

type Taken = Sighting & { fileId: string };

/** Deletes from the inbound folder what is stored, if the settings say so. A quarantined file stays. */
@Injectable()
export class InboundCleaner {
  constructor(
    private readonly db: DataSource,
    private readonly connections: Connections,
    private readonly exceptions: ExceptionsService,
    private readonly journal: Journal,
    private readonly settings: DdsSettings,
  ) {}

  /** Gives the number deleted. Throws TransportError if the folder cannot be reached. */
  async clean(round: Round): Promise<number> {
    const sightings = this.settings.dds.deleteAfterPull ? [...(await round.sightings.all()).values()] : [];
    const stored = sightings.filter((sighting): sighting is Taken => sighting.status === 'stored');
    const refused: Cause[] = [];
    let deleted = 0;
    const deleteAll = async (folder: Transport) => {
      for (const file of stored) {
        round.signal?.throwIfAborted();
        try {
          if (!(await deleteIfUnchanged(folder, file))) continue;
          await this.record(file, round);
          deleted++;
        } catch (error) {
          if (!isRefusal(error)) throw error;
          refused.push({ key: file.fileId, message: error.message, subject: 'dds-file', subjectId: file.fileId });
        }
      }
    };
    if (stored.length) await this.connections.use('inbound', deleteAll);
    await this.db.transaction((tx) => this.exceptions.replace(tx, kinds['dds-file-not-deleted'], refused));
    return deleted;
  }

  private record({ name, stamp, fileId }: Taken, { sightings, actor }: Round): Promise<void> {
    return this.db.transaction(async (tx) => {
      await sightings.markGone([{ name, stamp }], tx);
      const change = { subject: 'dds-file', subjectId: fileId, member: null, data: { name } };
      await this.journal.record(tx, actor, { ...change, action: 'deleted-from-inbound' });
    });
  }
}

/**
 * New content could arrive under the name between a look and the deletion, and a frozen node makes that a long while.
 * So the file first gets a name that nobody writes to. Whatever is left under that name, the next pull takes as usual.
 */
async function deleteIfUnchanged(folder: Transport, { name, stamp, fileId }: Taken): Promise<boolean> {
  const isUnchanged = async (path: string) => (await stampNow(folder, path, stamp)) === stamp;
  if (!(await isUnchanged(name))) return false;
  const suffix = `.clearpost-${fileId}`;
  let path = name.endsWith(suffix) ? name : name + suffix;
  try {
    if (path !== name) await folder.rename(name, path);
  } catch (error) {
    // Another node was quicker, or the server allows deleting but not renaming.
    if (!isRefusal(error)) throw error;
    path = name;
  }
  return (await isUnchanged(path)) && folder.remove(path);
}

const isRefusal = (error: unknown): error is TransportError =>
  error instanceof TransportError && ['failed', 'exists', 'not-found'].includes(error.problem);
