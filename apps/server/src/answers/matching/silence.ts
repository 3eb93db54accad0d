// The queries on instructions that have had no answer.
import type { EntityManager } from 'typeorm';
import { rows } from '../../platform/database/sql.js';
import { IS_OPEN } from './acknowledgement.entity.js';

const IS_UNSETTLED = `status = 'open' AND resolved_at IS NULL`;

/** SQL: the member limit of each file that is not yet read, and of each that could not be. It is null for the firm's own. */
const UNREAD = `SELECT member_limit FROM dds_files WHERE status = 'received' UNION ALL
  SELECT (SELECT member_limit FROM dds_messages JOIN dds_files AS file ON file.id = file_id WHERE dds_messages.id = message_id)
  FROM unread_answers`;
const UNREADABLE = `SELECT (SELECT member_limit FROM dds_files WHERE id = CASE subject WHEN 'dds-file' THEN subject_id::bigint END) FROM exceptions
  WHERE ${IS_UNSETTLED} AND kind IN ('dds-file-quarantined', 'dds-messages-set-aside', 'withdrawn-file-pulled')`;

const ofTheFirm = (files: string) => `SELECT FROM (${files}) AS file (member_limit) WHERE member_limit IS NULL`;

/** A limited key's file holds up only that key's members. */
const HINDERED_MEMBERS = `SELECT unnest(member_limit) FROM (${UNREAD} UNION ALL ${UNREADABLE}) AS file (member_limit)`;

const HINDRANCES = {
  'answers are still being read': ofTheFirm(UNREAD),
  'the DDS pull is failing': `SELECT FROM exceptions WHERE kind = 'dds-pull-failing' AND resolved_at IS NULL`,
  'a DDS file could not be fetched or read': `${ofTheFirm(UNREADABLE)} UNION ALL
    SELECT FROM exceptions WHERE ${IS_UNSETTLED} AND kind = 'dds-file-not-fetched'`,
};

/** Why a reject may have been sent and yet not be here, if it may. One statement, so that no file slips between two looks. */
export async function hindrance(db: EntityManager): Promise<string | undefined> {
  const tests = Object.values(HINDRANCES).map((select) => `EXISTS (${select})`);
  const [row] = await rows<{ found: boolean[] }>(db, `SELECT ARRAY[${tests.join(', ')}] AS found`);
  return Object.keys(HINDRANCES).find((_, index) => row?.found[index]);
}

/** The oldest file that a pull has seen and not yet taken, such as one still being written. Empty ones hold nothing. */
export async function untakenSince(db: EntityManager, location: string): Promise<Date | undefined> {
  const select = `SELECT min(seen_at) AS at FROM dds_sightings WHERE location = $1 AND file_id IS NULL AND stamp NOT LIKE '0 %'`;
  return (await rows<{ at: Date | null }>(db, select, [location]))[0]?.at ?? undefined;
}

/** Members may use the same ids, and an answer from a limited key can only be its own member's. */
const hasNoOpenAnswer = (key: string) => `${key} NOT IN (SELECT match_key FROM open WHERE is_firms)
  AND ${key} || ' ' || member NOT IN (SELECT match_key || ' ' || coalesce(member, '') FROM open)`;

/**
 * Sent by then, unanswered, and with no open answer that may be its own. A reject that fits nothing may be any one's.
 * Rejects of identical trade updates are identical too, since each has the trade's id, so a second passes for a repeat.
 */
export const presumable = (db: EntityManager, types: string[], sentBy: Date, most: number) =>
  rows<{ id: string }>(
    db,
    `WITH open AS MATERIALIZED (
            SELECT match_key, member, business_date, status, outcome,
                   (SELECT member_limit IS NULL FROM dds_files WHERE id = file_id) AS is_firms
            FROM acknowledgements WHERE ${IS_OPEN}),
          stray AS MATERIALIZED (
            SELECT DISTINCT member, business_date FROM open WHERE status = 'unmatched' AND coalesce(outcome, 'rejected') = 'rejected')
     SELECT id FROM instructions WHERE status = 'sent' AND type = ANY($1) AND updated_at <= $2
       AND member NOT IN (${HINDERED_MEMBERS})
       AND ${hasNoOpenAnswer('match_key')} AND ${hasNoOpenAnswer('coalesce(second_key, 0)')}
       AND NOT EXISTS (SELECT FROM stray WHERE stray.business_date = instructions.business_date
                                           AND coalesce(stray.member, instructions.member) = instructions.member)
       AND (type <> 'trade-update' OR NOT EXISTS (
         SELECT FROM instructions AS twin WHERE twin.fingerprint = instructions.fingerprint AND twin.status = 'rejected' OFFSET 0))
     LIMIT $3`,
    [types, sentBy, most],
  );

export interface Overdue {
  batchId: string;
  member: string;
  businessDate: string;
  count: number;
  firstId: string;
}

/** By batch. The types in `patient` have until `patience`. */
export const overdue = (db: EntityManager, status: string, since: Date, patient: string[] = [], patience = since) =>
  rows<Overdue>(
    db,
    `SELECT batch_id AS "batchId", member, business_date AS "businessDate", count(*)::integer, min(id) AS "firstId"
     FROM instructions WHERE status = $1 AND updated_at <= CASE WHEN type = ANY($3) THEN $4::timestamptz ELSE $2 END
     GROUP BY 1, 2, 3`,
    [status, since, patient, patience],
  );
