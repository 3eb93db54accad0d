import pg from 'pg';
import { expect, onTestFinished } from 'vitest';

export async function connect(api) {
  const client = new pg.Client(api.settings.databaseUrl);
  client.on('error', () => {});
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

/** Holds whoever writes a matching row: at once, or `atCommit`, in a commit that then goes through. */
export async function pauseWrite(api, table, condition = 'true', { atCommit = false } = {}) {
  const gate = await connect(api);
  await gate.query(`
    SELECT pg_advisory_lock(1);
    CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NEW; END';
    CREATE CONSTRAINT TRIGGER pause AFTER INSERT OR UPDATE ON ${table} ${atCommit ? 'INITIALLY DEFERRED' : ''}
      FOR EACH ROW WHEN (${condition}) EXECUTE FUNCTION pause()`);
  const waiting = 'FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))';
  return {
    reached: () => expect.poll(async () => (await gate.query(`SELECT ${waiting}`)).rowCount).toBeGreaterThan(0),
    cutConnection: () => gate.query(`SELECT pg_terminate_backend(pid) ${waiting}`),
    release: () => gate.query('SELECT pg_advisory_unlock(1)'),
  };
}
