import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { StartError } from '../../process/start-error.js';
import { Engine, ENGINE_MAJOR, unprivilegedAccount } from './engine.js';

const TUNING = {
  listen_addresses: '127.0.0.1',
  unix_socket_directories: '',
  max_connections: 200,
  shared_buffers: '256MB',
  work_mem: '32MB',
  max_wal_size: '2GB',
  random_page_cost: 1.1,
};

/** One segment of the write-ahead log. */
const ROOM_TO_START = 16 * 2 ** 20;

/** The embedded database's files and postmaster: `data`, `port` and `server.log` in the home folder. */
export class Cluster {
  private readonly engine: Engine;

  constructor(private readonly home: string) {
    const account = unprivilegedAccount();
    fs.mkdirSync(join(home, '..'), { recursive: true });
    fs.mkdirSync(home, { recursive: true, mode: 0o700 });
    const owner = fs.statSync(home);
    // An account that already owns the files keeps them: its postmaster may be running.
    const runAs = account && owner.uid !== 0 ? { uid: owner.uid, gid: owner.gid } : account;
    if (runAs && owner.uid === 0) execFileSync('chown', ['-RH', `${runAs.uid}:${runAs.gid}`, home]);
    this.engine = new Engine(home, runAs);
  }

  async create(): Promise<void> {
    if (!fs.existsSync(join(this.home, 'data'))) await this.initialise();
    requireOurMajor(this.home);
  }

  /** Made under another name and then renamed, so that a crash or a rival start never leaves half a database. */
  private async initialise(): Promise<void> {
    const draft = `draft-${randomBytes(6).toString('hex')}`;
    const password = join(this.home, `${draft}.password`);
    const { uid, gid } = fs.statSync(this.home);
    fs.writeFileSync(password, randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
    if (process.getuid?.() === 0) fs.chownSync(password, uid, gid);
    try {
      await this.engine.run('initdb', [
        `--pgdata=${this.engine.path(draft)}`,
        `--pwfile=${this.engine.path(`${draft}.password`)}`,
        ...['--username=clearpost', '--auth=scram-sha-256', '--encoding=UTF8', '--locale=C'],
        ...Object.entries(TUNING).map(([name, value]) => `--set=${name}=${value}`),
      ]);
      fs.renameSync(password, join(this.home, draft, 'clearpost.password'));
      if (!fs.existsSync(join(this.home, 'data'))) fs.renameSync(join(this.home, draft), join(this.home, 'data'));
    } finally {
      for (const path of [password, join(this.home, draft)]) fs.rmSync(path, { recursive: true, force: true });
    }
  }

  url(port: number): string {
    return urlOf(this.home, port);
  }

  /** The port of the postmaster that is running on these files, started now if there is none. */
  async start(wantedPort?: number): Promise<number> {
    const { pid, port: runningPort } = postmasterOf(this.home);
    if (pid && isPostmaster(pid)) {
      if (runningPort) return runningPort;
      throw new StartError('PostgreSQL is starting.');
    }
    this.removeStalePidFile(pid);
    // Running nodes know only the last port, and it may be a command beside them that starts PostgreSQL again.
    const lastPort = Number(this.read('port'));
    const port = wantedPort ?? (await freePort(lastPort).catch(() => freePort(0)));
    await this.control('start', '--log', this.engine.path('server.log'), '--options', `-p ${port}`).catch(() => {
      throw new StartError(`The embedded PostgreSQL did not start: ${this.whyNot()}`);
    });
    if (port !== lastPort) fs.writeFileSync(join(this.home, 'port'), String(port));
    return port;
  }

  stop(mode: 'fast' | 'immediate' = 'fast'): Promise<void> {
    return this.control('stop', `--mode=${mode}`);
  }

  /** PostgreSQL would take a zombie, or a stranger that has the old number, for a running postmaster. */
  private removeStalePidFile(pid?: number): void {
    const path = join(this.home, 'data/postmaster.pid');
    const file = fs.statSync(path, { throwIfNoEntry: false });
    // An empty one is being written just now, or was left by a power cut.
    if (pid || (file && Date.now() - file.mtimeMs > 10_000)) fs.rmSync(path, { force: true });
  }

  private whyNot(): string {
    const { bavail, bsize } = fs.statfsSync(this.home);
    // Its log could not say so.
    if (bavail * bsize < ROOM_TO_START) return `its disk is full. Free some space, but delete nothing in ${this.home}.`;
    return `its log ends:\n${this.read('server.log').trim().split('\n').slice(-5).join('\n')}`;
  }

  private control(...args: string[]): Promise<void> {
    return this.engine.run('pg_ctl', [...args, '--pgdata', this.engine.path('data'), '--wait', '--timeout=600']);
  }

  private read(name: string): string {
    return read(this.home, name);
  }
}

/** Makes and starts nothing. Undefined if there is no database yet, and without a `url` if it is not running. */
export function lookAtCluster(dataDir: string): { url?: string } | undefined {
  const home = join(dataDir, 'postgres');
  // Unlike existsSync, this tells a folder that is absent from one that this account may not enter.
  if (!fs.statSync(join(home, 'data'), { throwIfNoEntry: false })) return undefined;
  requireOurMajor(home);
  const { pid, port } = postmasterOf(home);
  return { url: pid && port && isPostmaster(pid) ? urlOf(home, port) : undefined };
}

function read(home: string, name: string): string {
  const path = join(home, name);
  return fs.existsSync(path) ? fs.readFileSync(path, 'utf8') : '';
}

const urlOf = (home: string, port: number): string =>
  `postgres://clearpost:${read(home, 'data/clearpost.password')}@127.0.0.1:${port}/postgres`;

function postmasterOf(home: string) {
  const [pid, , , port] = read(home, 'data/postmaster.pid').split('\n').map(Number);
  return { pid, port };
}

function requireOurMajor(home: string): void {
  const major = read(home, 'data/PG_VERSION').trim();
  if (major === ENGINE_MAJOR) return;
  throw new StartError(
    `${home} holds a PostgreSQL ${major} database, but this release embeds PostgreSQL ${ENGINE_MAJOR}. Nothing was changed.`,
    'Run `clearpost backup` with the release that made it, then `clearpost restore` with this one into a new data folder.',
  );
}

function isPostmaster(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || /\/postgres\0-D\0/.test(fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8'));
  } catch {
    return false;
  }
}

/** `wanted` if it is free, or any for 0. */
function freePort(wanted: number): Promise<number> {
  return new Promise((resolve, reject) => {
    const probe = createServer().on('error', reject);
    probe.listen(wanted, '127.0.0.1', () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => resolve(port));
    });
  });
}
