import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { type FileEntry, type Transport, TransportError } from '#libs/files/transport';
import { Archive } from '../../platform/archive/archive.service.js';
import type { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Clock } from '../../platform/calendar/clock.js';
import { Connections } from '../../platform/connections/connections.service.js';
import { Problem } from '../../platform/http/problem.js';
import { DdsSettings } from '../dds/dds.settings.js';
import { DDS, FileKinds } from '../files/file-kinds.service.js';
import { type Received, Reception } from '../files/reception.service.js';
import { untilAborted } from '../files/until-aborted.js';
import { isCutOff } from './cut-off.js';
import { matchesAny, oldestFirst } from './listing.js';
import { type Sightings, stampOf } from './sightings.js';

export interface Round {
  sightings: Sightings;
  actor: string;
  /** Download also what looks unchanged. */
  force?: boolean;
  signal?: AbortSignal;
}

type Result = { outcome: 'waiting' | 'failed'; reason: string } | ({ outcome: 'received' } & Received);
export type Fetched = Result & Pick<FileEntry, 'name' | 'size'>;

interface Candidate extends FileEntry {
  settled: boolean;
  seenAt: Date;
}

const waiting = (reason: string): Result => ({ outcome: 'waiting', reason });
const STILL_CHANGING = waiting('It is still being written.');

class Overtaken extends Error {}

/** Brings new files from the inbound folder into the archive, oldest first. Any number of nodes may do it at once. */
@Injectable()
export class Fetcher {
  private readonly isIgnored: (name: string) => boolean;

  constructor(
    private readonly connections: Connections,
    private readonly reception: Reception,
    private readonly kinds: FileKinds,
    private readonly archive: Archive,
    private readonly clock: Clock,
    private readonly settings: DdsSettings,
  ) {
    this.isIgnored = matchesAny(settings.dds.ignore);
  }

  /** Throws TransportError if the folder cannot be reached. */
  async fetch(round: Round): Promise<{ files: Fetched[]; unchanged: number; ignored: number }> {
    const { candidates, ...passedOver } = await this.connections.use('inbound', (folder) => this.look(folder, round));
    const files: Fetched[] = [];
    const troubled = new Set<Candidate>();
    // Trouble may have cost the connection. On a new one the file gets a second try, before any later file.
    while (files.length < candidates.length) {
      await this.connections.use('inbound', async (folder) => {
        for (const candidate of candidates.slice(files.length)) {
          round.signal?.throwIfAborted();
          const result = await this.take(folder, candidate, round).catch(asFailure);
          if (result.outcome !== 'failed' || troubled.has(candidate)) files.push({ ...candidate, ...result });
          if (result.outcome === 'failed') return void troubled.add(candidate);
        }
      });
    }
    return { files, ...passedOver };
  }

  /** Looks twice, a moment apart, if anything is new. */
  private async look(folder: Transport, { sightings, force, signal }: Round) {
    const all = await folder.list();
    const listed = all.filter(({ name }) => !this.isIgnored(name));
    const known = await sightings.renew(listed, this.clock.now());
    const fresh = listed.filter(({ name }) => force || !known.get(name)?.fileId).sort(oldestFirst);
    let later = listed;
    if (fresh.some(({ size }) => size)) {
      await sleep(this.settings.dds.settleSeconds * 1000, undefined, { signal });
      later = await folder.list();
    }
    const stamps = new Map(later.map((entry) => [entry.name, stampOf(entry)]));
    const candidates = fresh.map((entry): Candidate => {
      const seenAt = known.get(entry.name)?.seenAt ?? this.clock.now();
      return { ...entry, seenAt, settled: stamps.get(entry.name) === stampOf(entry) };
    });
    return { candidates, unchanged: listed.length - fresh.length, ignored: all.length - listed.length };
  }

  private async take(folder: Transport, candidate: Candidate, round: Round): Promise<Result> {
    const { name, size, settled } = candidate;
    if (!size) return waiting('It is empty.');
    if (!settled) return STILL_CHANGING;
    this.archive.requireAllowedSize(size);
    const bytes = await this.download(folder, name, round.signal);
    if (!bytes) return waiting('It was moved or deleted meanwhile.');
    try {
      const after = await folder.stat(name);
      if (after && stampOf(after) !== stampOf(candidate)) return STILL_CHANGING;
      if (bytes.size !== size)
        return { outcome: 'failed', reason: `It is listed with ${size} bytes, but ${bytes.size} came.` };
      if (this.isRecent(candidate) && (await isCutOff(bytes, (await this.kinds.sort(bytes)).kind === DDS)))
        return waiting('It ends too soon, so it may still be being written.');
      return await this.receive(bytes, candidate, round);
    } finally {
      await bytes.close();
    }
  }

  /** Undefined if it is gone. One that is listed and yet not found, as with a name that is not UTF-8, is a failure. */
  private async download(folder: Transport, name: string, signal?: AbortSignal): Promise<SpooledFile | undefined> {
    try {
      return await this.archive.spoolIncoming(name, untilAborted(folder.read(name), signal));
    } catch (error) {
      if (!(error instanceof TransportError) || error.problem !== 'not-found') throw error;
      if ((await folder.list()).some((entry) => entry.name === name)) throw error;
      return undefined;
    }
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
      });
      return { outcome: 'received', ...received };
    } catch (error) {
      if (error instanceof Overtaken) return waiting('Newer content was taken under its name meanwhile.');
      throw error;
    }
  }
}

/** The far side's refusal, or the limit on size. Anything else is no fault of the file, and ends the pull. */
function asFailure(error: unknown): Result {
  if (error instanceof TransportError || error instanceof Problem) return { outcome: 'failed', reason: error.message };
  throw error;
}
