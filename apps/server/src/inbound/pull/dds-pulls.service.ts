import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { TransportError } from '#libs/files/transport';
import { Clock } from '../../platform/calendar/clock.js';
import { Connections } from '../../platform/connections/connections.service.js';
import { rows } from '../../platform/database/sql.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import type { Caller } from '../../platform/http/caller.js';
import { Problem } from '../../platform/http/problem.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { SYSTEM } from '../../platform/journal/journal.service.js';
import { log } from '../../platform/process/log.js';
import { DdsSettings } from '../dds/dds.settings.js';
import { FileLoader, loadSweep } from '../files/file-loader.service.js';
import { LANES } from '../files/inbound-file.entity.js';
import { oneAtATime } from '../files/one-at-a-time.js';
import type { DdsPullView, PulledFileView } from './dds-pulls.schemas.js';
import { type Fetched, Fetcher } from './fetcher.service.js';
import { InboundCleaner } from './inbound-cleaner.service.js';
import { MissedFiles } from './missed-files.service.js';
import { kinds } from './pull.exceptions.js';
import { Sightings } from './sightings.js';
import type { Round } from './taker.service.js';

/** A scheduled pull waits this long for its files to be stored. A longer load goes on beside the next pulls. */
const PATIENCE_MS = 5000;

/** A file that has waited this long, and past its grace, is an exception. */
const LEAST_PATIENCE_SECONDS = 300;

@Injectable()
export class DdsPulls {
  readonly isScheduled: boolean;
  private readonly inOrder = oneAtATime();
  private readonly location: string;
  private readonly sightings: Sightings;

  constructor(
    private readonly db: DataSource,
    private readonly fetcher: Fetcher,
    private readonly loader: FileLoader,
    private readonly missed: MissedFiles,
    private readonly cleaner: InboundCleaner,
    private readonly exceptions: ExceptionsService,
    private readonly sweeps: Sweeps,
    private readonly clock: Clock,
    connections: Connections,
    private readonly settings: DdsSettings,
  ) {
    this.isScheduled = settings.dds.schedule.length > 0;
    this.location = connections.location('inbound');
    this.sightings = new Sightings(db.manager, this.location);
    sweeps.define({
      name: 'dds-pull',
      schedule: settings.dds.schedule,
      run: (signal) => this.pullOnSchedule(signal),
    });
  }

  /** Answers once everything fetched, by this pull or an earlier one, is stored or quarantined. */
  async pullNow(caller: Caller, force: boolean): Promise<DdsPullView> {
    const round = { sightings: this.sightings, actor: caller.name, force };
    const pulled = await this.pull(round, () => this.loader.finishAll());
    if (pulled instanceof TransportError) throw new Problem(502, pulled.message);
    const files: PulledFileView[] = [];
    for (const fetched of pulled.files) files.push(await this.view(fetched));
    return { ...pulled, files };
  }

  /** When the inbound folder was last read to its end, by any node. */
  async lastSucceededAt(): Promise<Date | null> {
    const select = 'SELECT succeeded_at AS at FROM dds_pulls WHERE location = $1';
    return (await rows<{ at: Date }>(this.db.manager, select, [this.location]))[0]?.at ?? null;
  }

  private async pullOnSchedule(signal: AbortSignal): Promise<void> {
    await this.pull({ sightings: this.sightings, actor: SYSTEM, signal }, async () => {
      const loads = LANES.map((lane) =>
        this.sweeps
          .run(loadSweep(lane))
          .catch((err: unknown) => log.error({ err, sweep: loadSweep(lane) }, 'A sweep failed')),
      );
      await Promise.race([Promise.all(loads), sleep(PATIENCE_MS, undefined, { ref: false })]);
    });
  }

  /** A failing connection is an exception of its own kind, and is given back rather than thrown. */
  private async pull(round: Round, store: () => Promise<void>) {
    // Not its end: storing can take minutes, and what OCC puts out meanwhile has not been looked for.
    const beganAt = this.clock.now();
    try {
      const found = await this.inOrder(() => this.fetcher.fetch(round));
      await store();
      await this.missed.resolveThoseThatCame();
      const deleted = await this.cleaner.clean(round);
      await this.succeed(found.files, beganAt);
      return { ...found, deleted };
    } catch (error) {
      if (!(error instanceof TransportError)) throw error;
      const cause = { key: 'inbound', message: `DDS files cannot be pulled. ${error.message}` };
      await this.db.transaction((tx) => this.exceptions.raise(tx, kinds['dds-pull-failing'], [cause]));
      return error;
    }
  }

  private succeed(files: Fetched[], beganAt: Date): Promise<void> {
    const patience = Math.max(this.settings.dds.cutOffGraceSeconds, LEAST_PATIENCE_SECONDS) * 1000;
    const failures = files.flatMap((file) => {
      const isOverdue = file.outcome === 'waiting' && beganAt.getTime() - file.firstSeenAt.getTime() >= patience;
      if (file.outcome !== 'failed' && !isOverdue) return [];
      const fault = isOverdue ? `has waited since ${file.firstSeenAt.toISOString()}` : 'cannot be fetched';
      return { key: file.name, message: `${file.name} ${fault}. ${file.reason}` };
    });
    return this.db.transaction(async (tx) => {
      await tx.query(
        `INSERT INTO dds_pulls VALUES ($1, $2)
         ON CONFLICT (location) DO UPDATE SET succeeded_at = greatest(dds_pulls.succeeded_at, $2)`,
        [this.location, beganAt],
      );
      await this.exceptions.replace(tx, kinds['dds-file-not-fetched'], failures);
      await this.exceptions.replace(tx, kinds['dds-pull-failing'], []);
    });
  }

  private async view(fetched: Fetched): Promise<PulledFileView> {
    if (fetched.outcome !== 'received')
      return { ...fetched, outcome: fetched.outcome === 'waiting' ? 'waiting' : 'failed', fileId: null, counts: null };
    const { id: fileId, status, reason, counts } = await this.loader.finish(fetched.file);
    if (status === 'quarantined') return { ...fetched, outcome: status, reason, fileId, counts: null };
    if (fetched.repeated) return { ...fetched, outcome: 'repeated', reason, fileId, counts: null };
    return { ...fetched, outcome: 'stored', reason, fileId, counts };
  }
}
