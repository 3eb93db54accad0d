import { InjectQueue } from '@nestjs/bullmq';
import { Injectable } from '@nestjs/common';
import { type Queue, type RepeatOptions, type Worker } from 'bullmq';
import { DataSource } from 'typeorm';
import { CHICAGO } from '#libs/base/calendar';
import { ExceptionsService } from '../exceptions/exceptions.service.js';
import { log } from '../process/log.js';
import { kinds } from './jobs.exceptions.js';
import { JobsSettings } from './jobs.settings.js';
import { startWorker } from './start-worker.js';

export const SWEEPS = 'sweeps';

const RETRY_MS = 10_000;

/**
 * Background work that looks at the rows and does whatever is due. A job only wakes it, so a lost or repeated job
 * changes no outcome. A node runs each sweep once at a time; across nodes, the sweep's own SQL must keep it safe.
 */
export interface Sweep {
  name: string;
  /** Seconds between runs, or cron patterns in Chicago time. */
  schedule: (number | string)[];
  /** The signal is aborted at shutdown: stop at the next safe point. */
  run(stopping: AbortSignal): Promise<void>;
}

@Injectable()
export class Sweeps {
  private readonly sweeps = new Map<string, Sweep>();
  private readonly running = new Map<string, Promise<void>>();
  private readonly wokenAgain = new Set<string>();
  private readonly retries = new Map<string, NodeJS.Timeout>();
  private readonly stopping = new AbortController();
  private worker?: Worker;

  constructor(
    @InjectQueue(SWEEPS) private readonly queue: Queue,
    private readonly settings: JobsSettings,
    private readonly db: DataSource,
    private readonly exceptions: ExceptionsService,
  ) {
    queue.on('error', (err) => log.warn({ err }, 'The job queue failed'));
  }

  /** Call from the feature's constructor or `onModuleInit`. */
  define(sweep: Sweep): void {
    this.sweeps.set(sweep.name, sweep);
  }

  get names(): string[] {
    return [...this.sweeps.keys()];
  }

  /** Asks any worker to run the sweep soon. Never fails: the schedule makes up for a lost job. */
  async wake(name: string): Promise<void> {
    await this.queue.add(name, {}).catch((err: unknown) => log.warn({ err, sweep: name }, 'Could not wake a sweep'));
  }

  /** Runs the sweep on this node, and ends once a run that began after this call has. */
  run(name: string): Promise<void> {
    this.wokenAgain.add(name);
    const run = this.running.get(name) ?? this.runWhileWoken(name);
    this.running.set(name, run);
    return run;
  }

  async startWorker(): Promise<void> {
    await this.schedule();
    this.worker = await startWorker(this.queue, (name) => this.process(name), {
      // Room for every sweep at once, so that a long load never holds up a batch.
      concurrency: this.sweeps.size + 1,
      lockSeconds: this.settings.jobs.lockSeconds,
    });
  }

  /** A queue whose first connection failed stays dead, so the node must not start with one. */
  onModuleInit(): Promise<void> {
    return this.queue.waitUntilReady();
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await this.worker?.close();
    await Promise.allSettled(this.running.values());
  }

  private async process(name: string): Promise<void> {
    if (this.running.has(name)) return void this.wokenAgain.add(name);
    clearTimeout(this.retries.get(name));
    await this.run(name).catch((err: unknown) => {
      log.error({ err, sweep: name }, 'A sweep failed');
      if (this.sweeps.has(name)) this.retries.set(name, setTimeout(() => this.retry(name), RETRY_MS).unref());
    });
  }

  /** Its schedule may be as rare as once a day. No job is used, since the database may be what failed. */
  private retry(name: string): void {
    if (!this.stopping.signal.aborted) void this.process(name);
  }

  private async runWhileWoken(name: string): Promise<void> {
    try {
      do {
        this.wokenAgain.delete(name);
        await this.runOnce(name);
      } while (this.wokenAgain.has(name) && !this.stopping.signal.aborted);
    } finally {
      this.running.delete(name);
    }
  }

  private async runOnce(name: string): Promise<void> {
    const sweep = this.sweeps.get(name);
    if (!sweep) throw new Error(`No sweep is named ${name}`);
    try {
      await sweep.run(this.stopping.signal);
    } catch (error) {
      if (this.stopping.signal.aborted) return;
      const message = `The background job "${name}" is failing: ${(error as Error).message}`;
      // If the database is what failed, the log is all there is.
      await this.db
        .transaction((tx) => this.exceptions.raise(tx, kinds['job-failing'], [{ key: name, message }]))
        .catch(() => {});
      throw error;
    }
    await this.exceptions.resolve(this.db.manager, kinds['job-failing'], [name]);
  }

  /** Makes the stored schedules those of this node's settings. */
  private async schedule(): Promise<void> {
    const wanted = new Set<string>();
    for (const { name, schedule } of this.sweeps.values()) {
      for (const when of schedule) {
        const id = `${name}@${when}`;
        const repeat: RepeatOptions =
          typeof when === 'number' ? { every: when * 1000 } : { pattern: when, tz: CHICAGO };
        await this.queue.upsertJobScheduler(id, repeat, { name });
        wanted.add(id);
      }
    }
    for (const { key } of await this.queue.getJobSchedulers()) {
      if (!wanted.has(key)) await this.queue.removeJobScheduler(key);
    }
  }
}
