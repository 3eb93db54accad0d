import { randomBytes } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { chicagoInstant } from '#libs/base/calendar';
import { type Simulator, startSimulator } from '#simulator/index';
import { FORBIDDABLE } from '#simulator/sftp/manners';
import type { Switches } from '#simulator/switches';
import { Database } from './database.js';
import { SupervisedNode } from './node.js';
import { type NodeName, NODES } from './plan.js';
import { Proxy } from './proxy.js';

/** Every run begins on this morning, whenever it is made. */
const OPENING = chicagoInstant('2025-03-12', '06:00');

/** Far shorter than the defaults, so that a few seconds' freeze outlasts a lock, and a short run has many batches. */
const HURRIED = {
  jobs: { lockSeconds: 3 },
  database: { idleTransactionSeconds: 5 },
  batches: { everySeconds: 1, maxRetrySeconds: 2 },
  dds: { schedule: [2] },
};

/** So few that a file is one request, and is never cut short: the simulator would reject what it could read of it. */
const FEW_INSTRUCTIONS = 40;

export interface FarSide {
  delivery: 'rename' | 'direct';
  mailbox?: boolean;
}

/** A server that forbids even a look can only be written to directly. */
const mailboxFor = (delivery: FarSide['delivery']): Partial<Switches> => ({
  collect: 'on-close',
  forbid: delivery === 'direct' ? [...FORBIDDABLE] : ['read'],
  loseCloseReplies: 0.05,
  downloadOnce: true,
  statSkewSeconds: 3600,
});

export interface Stage extends FarSide {
  folder: string;
  adminKey: string;
  database: Database;
  simulator: Simulator;
  sftpLine: Proxy;
  nodes: Record<NodeName, { process: SupervisedNode; databaseLine: Proxy }>;
  /** Adds a line to the run's own log. */
  note: (line: string) => void;
}

/** Starts every part in `folder`, and adds to `undo` what stops it. */
export async function setStage(
  folder: string,
  seed: number,
  farSide: FarSide,
  undo: (() => unknown)[],
): Promise<Stage> {
  const { delivery, mailbox } = farSide;
  const note = (line: string) => appendFileSync(join(folder, 'run.log'), `${new Date().toISOString()} ${line}\n`);
  const clockOffsetMs = OPENING.getTime() - Date.now();
  const adminKey = randomBytes(12).toString('hex');

  const database = await Database.start(join(folder, 'postgres'));
  undo.push(() => database.stop());
  const simulator = await startSimulator({
    folder: join(folder, 'simulator'),
    now: () => new Date(Date.now() + clockOffsetMs),
    log: note,
    seed,
    collect: 'at-once',
    repeat: 0.05,
    contraRefuses: 0.2,
    contraDelayMs: 1000,
    ...(mailbox && mailboxFor(delivery)),
  });
  undo.push(() => simulator.stop());

  const { outbound, inbound } = simulator.urls();
  const sftpLine = await Proxy.start(() => Number(new URL(outbound).port));
  undo.push(() => sftpLine.close());
  const shared = {
    ...HURRIED,
    batches: {
      ...HURRIED.batches,
      delivery,
      ...((mailbox || delivery === 'direct') && { maxInstructions: FEW_INSTRUCTIONS }),
    },
    port: 0,
    adminKey,
    outbound: sftpLine.via(outbound),
    inbound: sftpLine.via(inbound),
    sftp: { password: simulator.sftp.password, hostKeys: [simulator.sftp.fingerprint], timeoutSeconds: 5 },
  };

  const nodes = {} as Stage['nodes'];
  for (const name of NODES) {
    const databaseLine = await Proxy.start(() => database.port);
    const settings = { ...shared, dataDir: join(folder, name), databaseUrl: databaseLine.via(database.url) };
    const role = name.startsWith('server') ? 'server' : 'worker';
    const process = new SupervisedNode(name, { role, settings, clockOffsetMs }, join(folder, `${name}.log`));
    undo.push(() => process.destroy().then(() => databaseLine.close()));
    nodes[name] = { process, databaseLine };
  }
  return { ...farSide, folder, adminKey, database, simulator, sftpLine, nodes, note };
}
