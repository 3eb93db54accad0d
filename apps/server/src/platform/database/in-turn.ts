import { setTimeout as sleep } from 'node:timers/promises';
import type { DataSource } from 'typeorm';
import { type Transaction, tryLock } from './sql.js';

const LOOK_EVERY_MS = 100;

/**
 * PostgreSQL ends a transaction left idle, but not one whose node froze halfway through sending a statement or a COPY:
 * no time-out reaches a session that is reading from its client. This ends such a holder of the lock by the same limit.
 */
const END_FROZEN_HOLDER = `
  SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
  WHERE locktype = 'advisory' AND granted AND objsubid = 1
    AND (classid::bigint << 32 | objid::bigint) = hashtextextended($1, 0)
    AND datname = current_database() AND usename = current_user AND wait_event_type = 'Client'
    AND state_change < now() - current_setting('idle_in_transaction_session_timeout')::interval`;

export const endFrozenHolder = (db: DataSource, name: string): Promise<unknown> => db.query(END_FROZEN_HOLDER, [name]);

/** Runs `work` in a transaction that holds the named lock, and holds no connection while it waits for it. */
export async function inTurn<T>(
  db: DataSource,
  name: string,
  work: (tx: Transaction) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  for (;;) {
    const turn = await db.transaction(async (tx) => ((await tryLock(tx, name)) ? { result: await work(tx) } : null));
    if (turn) return turn.result;
    await endFrozenHolder(db, name);
    await sleep(LOOK_EVERY_MS, undefined, { signal });
  }
}
