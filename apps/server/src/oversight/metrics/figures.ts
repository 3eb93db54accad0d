import type { EntityManager } from 'typeorm';
import { IS_OPEN } from '../../answers/matching/acknowledgement.entity.js';
import { BATCH_STATUSES, IS_UNFINISHED } from '../../instructions/batches/records/batch.entity.js';
import type { Status } from '../../instructions/lifecycle/status.js';
import { rows } from '../../platform/database/sql.js';
import { declaredKinds } from '../../platform/exceptions/exception-kind.js';

/** One value of a metric. Its other fields are its labels. */
export interface Sample {
  value: number;
  [label: string]: string | number;
}

const OPEN_STATUSES: Status[] = ['pending-approval', 'queued', 'batched', 'sent', 'pending-contra'];

/** One for a later date is not late: it is left out, and its wait begins with its date. */
export function openInstructions(db: EntityManager, businessDate: string, now: Date) {
  return rows<{ status: Status; count: number; age: number }>(
    db,
    `SELECT wanted AS status, count, age FROM unnest($1::text[]) AS wanted, LATERAL (
       SELECT count(*)::float8, greatest(0, extract(epoch FROM $3::timestamptz -
                min(greatest(updated_at, business_date::timestamp AT TIME ZONE 'America/Chicago'))))::float8 AS age
       FROM instructions WHERE status = wanted AND business_date <= $2) AS open`,
    [OPEN_STATUSES, businessDate, now],
  );
}

export function openBatches(db: EntityManager): Promise<Sample[]> {
  return rows(
    db,
    `SELECT status, count(id)::float8 AS value FROM unnest($1::text[]) AS status LEFT JOIN batches USING (status)
     WHERE ${IS_UNFINISHED} GROUP BY 1 ORDER BY 1`,
    [BATCH_STATUSES],
  );
}

/** Every kind has a value, so that a dashboard can tell "none" from "not scraped". */
export async function openExceptions(db: EntityManager): Promise<Sample[]> {
  const select = `SELECT kind, count(*)::float8 FROM exceptions WHERE status = 'open' GROUP BY 1`;
  const counted = await rows<{ kind: string; count: number }>(db, select);
  const counts = new Map(counted.map(({ kind, count }) => [kind, count]));
  return declaredKinds().map(({ name, urgency }) => ({ kind: name, urgency, value: counts.get(name) ?? 0 }));
}

type Backlog = Record<'unreadAnswers' | 'answers' | 'rejects' | 'giveUps' | 'breaks', number>;

/** One exception may stand for thousands of these. Breaks are summed by day, since one day can have a million. */
export async function backlog(db: EntityManager): Promise<Backlog> {
  const [counts] = await rows<Backlog>(
    db,
    `SELECT (SELECT count(*)::float8 FROM unread_answers) AS "unreadAnswers",
            (SELECT count(*)::float8 FROM acknowledgements WHERE ${IS_OPEN}) AS answers,
            (SELECT count(*)::float8 FROM rejects WHERE status = 'open') AS rejects,
            (SELECT count(*)::float8 FROM give_ups WHERE status = 'waiting') AS "giveUps",
            (SELECT coalesce(sum(open_breaks), 0)::float8 FROM stock_loan_days) AS breaks`,
  );
  return counts as Backlog;
}
