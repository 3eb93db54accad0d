import { randomBytes } from 'node:crypto';
import { join, resolve } from 'node:path';
import type { Settings } from '#server/settings';
import { startSimulator } from '#simulator/index';
import { Api } from '../api.js';
import { stopSignal, withSettings } from '../service-command.js';
import { DemoClock } from './clock.js';
import { playDay } from './day.js';
import { firmSettings } from './firm.js';
import { releaseFolder, takeFolder } from './folder.js';

export interface Demo {
  url: string;
  adminKey: string;
  clock: DemoClock;
  stop(): Promise<void>;
}

/** Only these are taken from the firm's own settings: the demo must never reach its database or OCC. */
type Borrowed = Pick<Settings, 'host' | 'port' | 'adminKey'>;

export async function startDemo(
  folder: string,
  { host, port, adminKey = randomBytes(12).toString('hex') }: Borrowed,
  realNow = new Date(),
): Promise<Demo> {
  const { startServer } = await import('#server/service');
  const { settingsSchema } = await import('#server/settings');
  await takeFolder(folder);
  const undo: (() => unknown)[] = [() => releaseFolder(folder)];
  const stop = async () => {
    while (undo.length) await undo.pop()?.();
  };
  try {
    const clock = new DemoClock(realNow);
    const simulator = await startSimulator({ folder: join(folder, 'simulator'), now: () => clock.now() });
    undo.push(() => simulator.stop());
    const own = { host, port, adminKey, dataDir: folder, logLevel: 'error' };
    const server = await startServer(
      settingsSchema.parse({ ...firmSettings(simulator, clock.businessDate), ...own }),
      clock,
    );
    undo.push(() => server.stop());
    await playDay(new Api(server.url, adminKey), simulator, clock);
    return { url: server.url, adminKey, clock, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

export function runDemo(folder?: string): Promise<void> {
  const { CLEARPOST_DATA_DIR: dataDir } = process.env;
  return withSettings({}, async (settings) => {
    const stopRequested = stopSignal();
    console.log('Starting Clearpost and the OCC simulator, and playing the day so far…');
    const demo = await startDemo(resolve(folder ?? (dataDir ? join(dataDir, 'demo') : 'demo-data')), settings);
    console.log(welcome(demo));
    await stopRequested;
    await demo.stop();
  });
}

const welcome = ({ url, adminKey, clock }: Demo) => `
Clearpost is listening on ${url}
  Sign in with the key ${adminKey}
  API reference: ${url}/docs
  curl -H "Authorization: Bearer ${adminKey}" ${url}/v1/summary

This is a demo: it talks over SFTP to a simulator, not to OCC. Its clock has just passed 16:05 in Chicago on ${clock.businessDate}.
It is an expiry day, with the worksheet half done: ${url}/expiries
There are also rejects to repair, give-ups to claim, an exercise to approve, fills to allocate and stock-loan breaks to explain.
Press Ctrl-C to stop. The next start begins afresh.`;
