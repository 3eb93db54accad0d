import { onTestFinished } from 'vitest';
import { chicagoInstant } from '#libs/base/calendar';
import { Sweeps } from '#server/platform/jobs/sweeps.service';
import { startServer } from '#server/service';
import { settingsSchema } from '#server/settings';
import { client } from './api.js';
import { newDatabase, query } from './database.js';
import { scratchFolder } from './scratch.js';
import { borrowService, canShare } from './shared-service.js';

/** A Monday on which OCC is open. Test clocks stand at 10:00 on it. */
export const TODAY = '2026-12-21';
export const ADMIN_KEY = 'test-admin-key';

export function testClock(date = TODAY, time = '10:00') {
  let now = chicagoInstant(date, time);
  return {
    now: () => now,
    set: (toDate, toTime) => void (now = chicagoInstant(toDate, toTime)),
    advance: (seconds) => void (now = new Date(now.getTime() + seconds * 1000)),
  };
}

/**
 * A server in this process, on an empty database, the running test's alone. `given` is shaped like the config file.
 * Its jobs do not run by themselves unless `jobs.enabled` says so: `sweep(name)` runs one to its end.
 */
export async function startService(given = {}, clock = testClock()) {
  const settingsIn = (place) =>
    settingsSchema.parse({
      port: 0,
      adminKey: ADMIN_KEY,
      logLevel: process.env.TEST_LOG ?? 'silent',
      jobs: { enabled: false },
      ...place,
      ...given,
    });
  const { server, settings } = await (canShare(given) ? borrowService : startOwn)(given, settingsIn, clock);
  const api = client(server.url, ADMIN_KEY);
  return {
    ...server,
    ...api,
    settings,
    clock,
    sweep: (name) => server.app.get(Sweeps).run(name),
    sql: (statement, parameters = []) => query(settings.databaseUrl, statement, parameters),
    /** A client with a new key. */
    async as(role, { name = role, members = undefined } = {}) {
      return client(server.url, (await api.post('/v1/keys', { name, role, members })).body.key);
    },
  };
}

async function startOwn(given, settingsIn, clock) {
  const settings = settingsIn({
    dataDir: scratchFolder(),
    databaseUrl: 'databaseUrl' in given ? undefined : await newDatabase(),
  });
  const server = await startServer(settings, clock);
  onTestFinished(server.stop);
  return { server, settings };
}
