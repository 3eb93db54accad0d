import pg from 'pg';
import { expect, onTestFinished } from 'vitest';
import { startWorkerProcess } from '../../support/process.js';

export const startWorker = (api, lockSeconds = 30) => startWorkerProcess(api, { jobs: { lockSeconds } });

/** Holds a worker at this step on the SFTP server, which on release carries it out, or meets it with `fault`. */
export const onSftp =
  (moment, only = {}, fault = undefined) =>
  ({ occ }) => {
    const { reached, release } = occ.pause(moment, only);
    return { reached: () => reached, release: () => release(fault) };
  };

/** Holds whoever writes a batch with this status: `before` its commit, or `during` a commit that then goes through. */
export const inDatabase =
  (when, status) =>
  async ({ api }) => {
    const gate = new pg.Client(api.settings.databaseUrl);
    await gate.connect();
    onTestFinished(() => gate.end());
    await gate.query(`
    SELECT pg_advisory_lock(1);
    CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NEW; END';
    CREATE CONSTRAINT TRIGGER pause AFTER INSERT OR UPDATE ON batches ${when === 'during' ? 'INITIALLY DEFERRED' : ''}
      FOR EACH ROW WHEN (NEW.status = '${status}') EXECUTE FUNCTION pause()`);
    const waiting = 'SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))';
    return {
      reached: () => expect.poll(async () => (await gate.query(waiting)).rowCount).toBe(1),
      release: () => gate.query('SELECT pg_advisory_unlock(1)'),
    };
  };

/** Delivers on the test's own node until no batch is under way. */
export function takeOver(api) {
  return expect
    .poll(async () => {
      await api.deliver();
      return api.all('/v1/batches?status=pending,renaming');
    })
    .toEqual([]);
}
