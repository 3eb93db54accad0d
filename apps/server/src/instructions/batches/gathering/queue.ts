import type { EntityManager } from 'typeorm';
import type { InstructionType } from '#libs/occ/instructions';
import { rows, type Transaction } from '../../../platform/database/sql.js';
import type { MemberDay } from '../records/batch.entity.js';

export interface Wanted {
  /** Everything queued for this date or an earlier one. */
  through?: string;
  /** And these types on that date. */
  closing?: { businessDate: string; types: InstructionType[] };
}

export function queuedDays(db: EntityManager, { through, closing }: Wanted): Promise<MemberDay[]> {
  return rows<MemberDay>(
    db,
    `SELECT DISTINCT member, business_date AS "businessDate" FROM instructions
     WHERE status = 'queued' AND (business_date <= $1 OR (business_date = $2 AND type = ANY($3))) ORDER BY 2, 1`,
    [through, closing?.businessDate, closing?.types],
  );
}

const OF_DAY = 'member = $1 AND business_date = $2';

/**
 * SQL: for each position on which an instruction waits for approval, the id from which the queued ones wait too.
 * Exercise notices add up in any order, so they may pass each other; nothing else may pass or be passed.
 * One that has missed its cut-off stops nothing, or those behind it would miss theirs.
 */
const BARRIERS = `
  SELECT jsonb_object_agg(position_key, barrier) FROM (
    SELECT position_key, min(id) AS barrier FROM (
      SELECT id, type, position_key,
             min(id) FILTER (WHERE status = 'pending-approval') OVER (PARTITION BY position_key) AS unapproved
      FROM instructions
      WHERE (status = 'queued' OR status = 'pending-approval' AND NOT held_late) AND ${OF_DAY} AND position_key IS NOT NULL
        AND EXISTS (SELECT FROM instructions WHERE status = 'pending-approval' AND ${OF_DAY})) AS unsent
    WHERE id >= unapproved AND type <> 'exercise' GROUP BY 1) AS barriers`;

// A look-up in one JSON object, since a join planned on the statistics of a quiet queue is quadratic after a large upload.
const IS_BEHIND = `coalesce(id >= ((${BARRIERS}) ->> position_key::text)::bigint, false)`;

/** SQL: a request leaves whole, so all of it waits if any does. */
const MUST_WAIT = `(${IS_BEHIND} OR request_id IS NOT NULL AND request_id IN (
  SELECT request_id FROM instructions WHERE status = 'queued' AND ${OF_DAY} AND request_id IS NOT NULL AND ${IS_BEHIND}))`;

/** The ids of those free to go, in order, locked against being cancelled. */
export async function takeQueued(
  tx: Transaction,
  { member, businessDate }: MemberDay,
  most: number,
): Promise<string[]> {
  const taken = await rows<{ id: string }>(
    tx,
    `SELECT id FROM instructions WHERE status = 'queued' AND ${OF_DAY} AND NOT ${MUST_WAIT} ORDER BY id LIMIT $3 FOR UPDATE`,
    [member, businessDate, most],
  );
  return taken.map(({ id }) => id);
}

export async function countWaiting(
  db: EntityManager,
  { member, businessDate }: MemberDay,
  type?: InstructionType,
): Promise<number> {
  const [row] = await rows<{ count: number }>(
    db,
    `SELECT count(*)::integer FROM instructions WHERE status = 'queued' AND ${OF_DAY} AND type = coalesce($3, type) AND ${MUST_WAIT}`,
    [member, businessDate, type],
  );
  return row?.count ?? 0;
}
