// A start costs more than most tests, so a service is rewound and lent to the next test that gives the same settings.
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { inject, onTestFinished } from 'vitest';
import { Sweeps } from '#server/platform/jobs/sweeps.service';
import { startServer } from '#server/service';
import { createDatabase, dropDatabase } from './database.js';
import { noteDatabase, noteFolder, noteMemory } from './rewind.js';

/** With any of these a service works by itself, reaches outside, or is tested for how it starts. */
const UNSHARED = ['databaseUrl', 'dataDir', 'port', 'adminKey', 'logLevel', 'jobs', 'webhooks', 'inbound', 'outbound'];
const MOST_IDLE = 8;

/** The one that has waited longest is first. They end with the worker. */
const idle = [];

export const canShare = (given) => process.env.TEST_SHARE !== 'no' && !UNSHARED.some((name) => name in given);

/** `settingsIn` makes the settings from a `databaseUrl` and a `dataDir`, and `given` tells them from others. */
export async function borrowService(given, settingsIn, clock) {
  const key = JSON.stringify(given);
  const service = (await takeIdle(key)) ?? (await start(key, settingsIn, clock));
  service.clock = clock;
  onTestFinished(async ({ task }) => {
    if (task.result.state === 'fail' || !service.isAtRest()) return service.discard();
    if (idle.push(service) > MOST_IDLE) await idle.shift().discard();
  });
  return service;
}

async function takeIdle(key) {
  const index = idle.findLastIndex((service) => service.key === key);
  if (index < 0) return undefined;
  const [service] = idle.splice(index, 1);
  if (await service.rewind()) return service;
  await service.discard();
  return undefined;
}

async function start(key, settingsIn, clock) {
  const place = { databaseUrl: await createDatabase(), dataDir: mkdtempSync(join(inject('scratch'), 'service-')) };
  const settings = settingsIn(place);
  const service = { key, clock, settings };
  const server = await startServer(settings, { now: () => service.clock.now() });
  const client = new pg.Client(place.databaseUrl).on('error', () => {});
  await client.connect();
  const rewindDatabase = await noteDatabase(client);
  const [rewindMemory, rewindFolder] = [noteMemory(server.app), noteFolder(place.dataDir)];
  const sweeps = server.app.get(Sweeps);
  const original = JSON.stringify(settings);

  return Object.assign(service, {
    server,
    isAtRest: () =>
      server.app.getHttpServer().listening &&
      !sweeps.worker &&
      !sweeps.running.size &&
      JSON.stringify(settings) === original,
    async rewind() {
      // The test may have cut every connection, this one too.
      if (!(await rewindDatabase().catch(() => false))) return false;
      rewindMemory();
      rewindFolder();
      return true;
    },
    async discard() {
      await Promise.all([server.stop(), client.end()]);
      await dropDatabase(place.databaseUrl);
      rmSync(place.dataDir, { recursive: true, force: true });
    },
  });
}
