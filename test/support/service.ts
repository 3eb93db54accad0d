import { onTestFinished } from 'vitest';
import { chicagoInstant } from '#libs/base/calendar';
import { Sweeps } from '#server/platform/jobs/sweeps.service';
import { startServer } from '#server/service';
import { settingsSchema } from '#server/settings';
import { client } from './api.js';
import { newDatabase, query } from './database.js';
import { scratchFolder } from './scratch.js';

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
 * A server in this process, on a database of its own, until the running test ends. `given` is shaped like the config file.
 * Its jobs do not run by themselves unless `jobs.enabled` says so: `sweep(name)` runs one to its end.
 */
export async function startService(given = {}, clock = testClock()) {
  const settings = settingsSchema.parse({
    port: 0,
    adminKey: ADMIN_KEY,
    logLevel: process.env.TEST_LOG ?? 'silent',
    jobs: { enabled: false },
    dataDir: scratchFolder(),
    databaseUrl: 'databaseUrl' in given ? undefined : await newDatabase(),
    ...given,
  });
  const server = await startServer(settings, clock);
  onTestFinished(server.stop);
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
