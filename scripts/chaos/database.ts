import { setTimeout as sleep } from 'node:timers/promises';
import { Cluster } from '#server/platform/database/embedded/cluster';

/** The embedded engine, run as a firm would run an external PostgreSQL: no node starts it again. */
export class Database {
  /** Unset while it is down. */
  port?: number;
  private isRetired = false;
  private turn = Promise.resolve();

  private constructor(private readonly cluster: Cluster) {}

  static async start(home: string): Promise<Database> {
    const database = new Database(new Cluster(home));
    await database.cluster.create();
    database.port = await database.cluster.start();
    return database;
  }

  get url(): string {
    return this.cluster.url(this.port ?? 0);
  }

  /** `immediate` is a crash: the next start replays the write-ahead log. */
  restart(mode: 'fast' | 'immediate', downMs: number): Promise<void> {
    return (this.turn = this.turn.then(async () => {
      if (this.isRetired) return;
      await this.cluster.stop(mode);
      this.port = undefined;
      await sleep(downMs);
      this.port = await this.cluster.start();
    }));
  }

  async stop(): Promise<void> {
    this.isRetired = true;
    await this.turn.catch(() => {});
    if (this.port) await this.cluster.stop('fast');
  }
}
