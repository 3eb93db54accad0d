import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { type FileEntry, isRefusal, type Transport, TransportError } from '#libs/files/transport';
import { Clock } from '../../platform/calendar/clock.js';
import { Connections } from '../../platform/connections/connections.service.js';
import { Problem } from '../../platform/http/problem.js';
import { DdsSettings } from '../dds/dds.settings.js';
import { Downloads } from './downloads.service.js';
import { isMarker, matchesAny, oldestFirst } from './listing.js';
import { MissedFiles } from './missed-files.service.js';
import { type Sighting, type Sightings, stampOf } from './sightings.js';
import { type Candidate, type Result, type Round, Taker, waiting } from './taker.service.js';

export type Fetched = Result & Pick<Candidate, 'name' | 'size' | 'firstSeenAt'>;

const BEHIND_ANOTHER = waiting('Another node is still taking this file or an earlier one.');

/** Brings new files from the inbound folder into the archive, oldest first. Any number of nodes may do it at once. */
@Injectable()
export class Fetcher {
  private readonly isIgnored: (name: string) => boolean;

  constructor(
    private readonly connections: Connections,
    private readonly taker: Taker,
    private readonly downloads: Downloads,
    private readonly missed: MissedFiles,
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
          const result = await this.inTurn(folder, candidate, round, troubled.has(candidate));
          if (result.outcome !== 'failed' || troubled.has(candidate)) files.push({ ...candidate, ...result });
          if (result.outcome === 'failed') return void troubled.add(candidate);
        }
      });
    }
    await this.missed.report(round.sightings.location);
    await round.sightings.forgetOld();
    return { files, ...passedOver };
  }

  /** A correction must not overtake a file that only another node could get. */
  private async inTurn(folder: Transport, candidate: Candidate, round: Round, isLastTry: boolean): Promise<Result> {
    const { location } = round.sightings;
    if (await this.downloads.areAnyGone(location)) return BEHIND_ANOTHER;
    try {
      const result = await this.taker.take(folder, candidate, round);
      return result.outcome === 'gone' && (await this.downloads.areAnyGone(location)) ? BEHIND_ANOTHER : result;
    } catch (error) {
      // Anything but the far side's refusal or the limit on size is no fault of the file, and ends the pull.
      if (!(error instanceof TransportError || error instanceof Problem)) throw error;
      // A mailbox may go on listing a file that it will not give again.
      if (isLastTry && isRefusal(error)) await this.missed.showPart(location, candidate.name);
      return { outcome: 'failed', reason: error.message };
    }
  }

  private isWanted(file: Pick<FileEntry, 'name' | 'size'>): boolean {
    return !this.isIgnored(file.name) && !isMarker(file);
  }

  /** Comes before the listing is noted, since a new file takes the place of an old one of its name. */
  private async closeOld(sightings: Sightings, known: Sighting[], listed: FileEntry[]): Promise<void> {
    const untaken = known.filter(({ fileId }) => !fileId);
    const unwanted = untaken.filter(({ name, stamp }) => !this.isWanted({ name, size: parseInt(stamp) }));
    await sightings.forget(unwanted.map(({ name }) => name));
    const stamps = new Map(listed.map((entry) => [entry.name, stampOf(entry)]));
    await sightings.markReplaced(untaken.filter(({ name, stamp }) => (stamps.get(name) ?? stamp) !== stamp));
    await this.missed.report(sightings.location);
  }

  /** Looks twice, a moment apart, if anything is new. */
  private async look(folder: Transport, { sightings, force, signal }: Round) {
    const before = await sightings.all();
    const all = await folder.list();
    const listed = all.filter((entry) => this.isWanted(entry));
    await this.closeOld(sightings, [...before.values()], listed);
    const known = await sightings.renew(before, listed, this.clock.now());
    const fresh = listed.filter(({ name }) => force || !known.get(name)?.fileId).sort(oldestFirst);
    let later = listed;
    if (fresh.some(({ size }) => size)) {
      await sleep(this.settings.dds.settleSeconds * 1000, undefined, { signal });
      later = await folder.list();
    }
    const stamps = new Map(later.map((entry) => [entry.name, stampOf(entry)]));
    const candidates = fresh.map((entry): Candidate => {
      const { seenAt = this.clock.now(), firstSeenAt = seenAt } = known.get(entry.name) ?? {};
      // One that has gone is tried all the same, which settles what became of it.
      return { ...entry, seenAt, firstSeenAt, settled: (stamps.get(entry.name) ?? stampOf(entry)) === stampOf(entry) };
    });
    return { candidates, unchanged: listed.length - fresh.length, ignored: all.length - listed.length };
  }
}
