import { Injectable } from '@nestjs/common';
import { PgpError } from '#libs/files/pgp';
import { type FileEntry, type Transport, TransportError } from '#libs/files/transport';
import { Archive } from '../../platform/archive/archive.service.js';
import type { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Clock } from '../../platform/calendar/clock.js';
import { Pgp } from '../../platform/connections/pgp.service.js';
import { DdsSettings } from '../dds/dds.settings.js';
import { DDS, FileKinds } from '../files/file-kinds.service.js';
import { type Received, Reception } from '../files/reception.service.js';
import { untilAborted } from '../files/until-aborted.js';
import { isCutOff } from './cut-off.js';
import { Downloads } from './downloads.service.js';
import { MissedFiles } from './missed-files.service.js';
import { type Sighting, type Sightings, stampNow, stampOf } from './sightings.js';

export interface Round {
  sightings: Sightings;
  actor: string;
  /** Download also what looks unchanged. */
  force?: boolean;
  signal?: AbortSignal;
}

export type Result = { outcome: 'waiting' | 'failed' | 'gone'; reason: string } | ({ outcome: 'received' } & Received);

export interface Candidate extends FileEntry, Pick<Sighting, 'seenAt' | 'firstSeenAt'> {
  settled: boolean;
}

export const waiting = (reason: string): Result => ({ outcome: 'waiting', reason });
const STILL_CHANGING = waiting('It is still being written.');

class Overtaken extends Error {}

/** Downloads one file into the archive. A mailbox may give a file only once, so no download is thrown away. */
@Injectable()
export class Taker {
  constructor(
    private readonly reception: Reception,
    private readonly downloads: Downloads,
    private readonly missed: MissedFiles,
    private readonly kinds: FileKinds,
    private readonly archive: Archive,
    private readonly pgp: Pgp,
    private readonly clock: Clock,
    private readonly settings: DdsSettings,
  ) {}

  async take(folder: Transport, candidate: Candidate, round: Round): Promise<Result> {
    const { name, size, settled } = candidate;
    if (!size) return waiting('It is empty.');
    if (!settled) return STILL_CHANGING;
    this.archive.requireAllowedSize(size);
    return this.downloads.during(round.sightings.location, name, async () => {
      await round.sightings.markOpened(candidate, true);
      const { bytes, failure } = await this.download(folder, name, round.signal);
      try {
        // With every byte here, it is no loss that the end of the file was never announced.
        const isBroken = failure && bytes.size !== size;
        const objection = isBroken ? undefined : await this.objection(folder, candidate, bytes);
        if (!isBroken && !objection) return await this.receive(bytes, candidate, round);
        await this.missed.keepPart(round.sightings.location, bytes);
        if (objection?.outcome === 'waiting') await round.sightings.markOpened(candidate, false);
        return objection ?? (await this.goneOr(failure as TransportError, folder, candidate, round));
      } finally {
        await bytes.close();
      }
    });
  }

  /** Gives what came, even if the far side then failed. */
  private async download(folder: Transport, name: string, signal?: AbortSignal) {
    let failure: TransportError | undefined;
    async function* upToFailure() {
      try {
        yield* untilAborted(folder.read(name), signal);
      } catch (error) {
        if (!(error instanceof TransportError)) throw error;
        failure = error;
      }
    }
    const bytes = await this.archive.spoolIncoming(name, upToFailure());
    return { bytes, failure };
  }

  /** One that is listed and yet not found, as with a name that is not UTF-8, is a failure. */
  private async goneOr(failure: TransportError, folder: Transport, entry: FileEntry, round: Round): Promise<Result> {
    const isListed = await folder.list().then(
      (all) => all.some(({ name }) => name === entry.name),
      () => true,
    );
    if (isListed) throw failure;
    await round.sightings.markGone([{ name: entry.name, stamp: stampOf(entry) }]);
    return { outcome: 'gone', reason: 'It went from the folder before it could be taken.' };
  }

  private async objection(folder: Transport, candidate: Candidate, bytes: SpooledFile): Promise<Result | undefined> {
    const { name, size } = candidate;
    const stamp = stampOf(candidate);
    // Where the far side cannot be asked any more, what it said before stands.
    const after = await stampNow(folder, name, stamp).catch(() => stamp);
    if (after && after !== stamp) return STILL_CHANGING;
    if (bytes.size < size || (after && bytes.size > size))
      return { outcome: 'failed', reason: `It is listed with ${size} bytes, but ${bytes.size} came.` };
    if (after && this.isRecent(candidate) && (await this.endsTooSoon(bytes)))
      return waiting('It ends too soon, so it may still be being written.');
    return undefined;
  }

  private async endsTooSoon(bytes: SpooledFile): Promise<boolean> {
    const judge = async (content: SpooledFile) => isCutOff(content, (await this.kinds.sort(content)).kind === DDS);
    return this.pgp.withContent(bytes, false, judge).catch((error: unknown) => {
      if (error instanceof PgpError) return error.mayBeCutOff;
      throw error;
    });
  }

  /** Its own time is by the far side's clock, which is compared with the real one and not with business time. */
  private isRecent({ seenAt, modified }: Candidate): boolean {
    const age = Math.max(this.clock.now().getTime() - seenAt.getTime(), Date.now() - modified.getTime());
    return age < this.settings.dds.cutOffGraceSeconds * 1000;
  }

  private async receive(bytes: SpooledFile, entry: FileEntry, { sightings, actor }: Round): Promise<Result> {
    const origin = { source: 'pulled', receivedBy: actor, memberLimit: null } as const;
    try {
      const received = await this.reception.receive(bytes, origin, async (tx, { id }) => {
        if (!(await sightings.markTaken(tx, entry, id))) throw new Overtaken();
        await this.missed.taken(tx, { name: entry.name, stamp: stampOf(entry) });
      });
      return { outcome: 'received', ...received };
    } catch (error) {
      if (error instanceof Overtaken) return waiting('Newer content was taken under its name meanwhile.');
      throw error;
    }
  }
}
