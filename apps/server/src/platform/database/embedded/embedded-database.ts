import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { log } from '../../process/log.js';
import { StartError } from '../../process/start-error.js';
import { Cluster } from './cluster.js';

const IN_USE = "hashtextextended('embedded-database', 0)";
const PATIENCE_MS = 45_000;

/**
 * A process's use of the embedded PostgreSQL. Every user holds a shared lock in it, and the last to leave stops it.
 * So commands can run beside the server, and a postmaster orphaned by `kill -9` is simply used again.
 */
export class EmbeddedDatabase {
  private port?: number;
  private presence?: pg.Client;
  private rejoining?: Promise<void>;
  private closed = false;

  private constructor(private readonly cluster: Cluster) {}

  static async open(dataDir: string): Promise<EmbeddedDatabase> {
    const cluster = new Cluster(join(dataDir, 'postgres'));
    await cluster.create();
    const database = new EmbeddedDatabase(cluster);
    await database.join(PATIENCE_MS);
    return database;
  }

  get url(): string {
    return this.cluster.url(this.port ?? 0);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.rejoining;
    const presence = this.presence;
    if (!presence) return;
    // Let go first: two that leave together would otherwise each see the other.
    await presence.query(`SELECT pg_advisory_unlock_shared(${IN_USE})`);
    const { rows } = await presence.query<{ last: boolean }>(`SELECT pg_try_advisory_lock(${IN_USE}) AS last`);
    if (rows[0]?.last) await this.cluster.stop();
    await presence.end();
  }

  /** Tries again while PostgreSQL recovers, or while another process is starting or stopping it. */
  private async join(patienceMs: number): Promise<void> {
    const since = performance.now();
    for (let attempt = 1; !this.closed; attempt++) {
      try {
        const port = await this.cluster.start(this.port);
        this.presence = await this.announce(port);
        if (this.port && port !== this.port) log.error('The embedded PostgreSQL is on another port: restart Clearpost');
        this.port = port;
        return;
      } catch (err) {
        if (performance.now() - since > patienceMs) throw new StartError((err as Error).message);
        if (attempt % 10 === 5) log.error({ err }, 'Waiting for the embedded PostgreSQL');
        await sleep(Math.min(attempt * 100, 2000));
      }
    }
  }

  private async announce(port: number): Promise<pg.Client> {
    const client = new pg.Client({ connectionString: this.cluster.url(port), connectionTimeoutMillis: 10_000 });
    client.on('error', () => {});
    await client.connect();
    await client.query(`SELECT pg_advisory_lock_shared(${IN_USE})`);
    return client.once('end', () => this.rejoin());
  }

  private rejoin(): void {
    this.presence = undefined;
    if (this.closed) return;
    log.error('The embedded PostgreSQL went away: starting it again');
    this.rejoining = this.join(Infinity);
  }
}
