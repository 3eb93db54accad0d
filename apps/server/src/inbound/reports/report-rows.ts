import type { EntityManager } from 'typeorm';
import { rows, type Transaction } from '../../platform/database/sql.js';
import type { Expectation } from '../dds/dds.settings.js';
import type { StoredMessages, WithdrawnMessages } from '../dds/message-store.service.js';
import type { MessageType } from '../dds/message-types.js';
import { MOST_MEMBERS } from '../dds/tally.js';
import { keyOf } from './expectations.js';

/** The current messages of one business date and type that name the same members. */
export interface ReportRow {
  type: MessageType;
  members: string[];
  messages: number;
  lastFileId: string;
  firstReceivedAt: Date;
  lastReceivedAt: Date;
}

export async function addToReports(tx: Transaction, { file, changes }: StoredMessages): Promise<void> {
  await tx.query(
    `INSERT INTO dds_reports AS report
       (business_date, type, members, messages, last_file_id, first_received_at, last_received_at, limited)
     SELECT "businessDate", type, members, new + corrected - superseded, $2, $3, $3, coalesce(limited, 0)
     FROM json_to_recordset($1) AS ("businessDate" date, type text, members text[], new int, corrected int, superseded int, limited int)
     WHERE "businessDate" IS NOT NULL ORDER BY 1, 2, 3
     ON CONFLICT (business_date, type, members) DO UPDATE SET
       messages = report.messages + excluded.messages,
       limited = greatest(report.limited + excluded.limited, 0),
       last_file_id = greatest(report.last_file_id, $2),
       first_received_at = least(report.first_received_at, $3),
       last_received_at = greatest(report.last_received_at, $3)`,
    [JSON.stringify(changes), file.id, file.receivedAt],
  );
}

/** Counts the reports that a withdrawn file had a part in afresh. */
export async function recountReports(tx: Transaction, { groups }: WithdrawnMessages): Promise<void> {
  const touched = `(SELECT DISTINCT * FROM json_to_recordset($1) AS ("businessDate" date, type text)) AS touched (day, kind)`;
  const values = [JSON.stringify(groups)];
  await tx.query(`DELETE FROM dds_reports USING ${touched} WHERE business_date = day AND type = touched.kind`, values);
  await tx.query(
    `INSERT INTO dds_reports
       (business_date, type, members, messages, last_file_id, first_received_at, last_received_at, limited)
     SELECT day, type, members[1:${MOST_MEMBERS}], count(*), max(file.id), min(received_at), max(received_at),
       count(*) FILTER (WHERE member_limit IS NOT NULL AND NOT EXISTS (
         SELECT FROM dds_messages AS other JOIN dds_files AS home ON home.id = other.file_id
         WHERE other.identity = message.identity AND other.status <> 'withdrawn' AND home.member_limit IS NULL))
     FROM ${touched} JOIN dds_messages AS message ON business_date = day AND type = touched.kind COLLATE "C"
     JOIN dds_files AS file ON file.id = message.file_id
     WHERE message.status = 'current' GROUP BY 1, 2, 3`,
    values,
  );
}

export function reportsOn(db: EntityManager, businessDate: string): Promise<ReportRow[]> {
  return rows(
    db,
    `SELECT type, members, messages, last_file_id AS "lastFileId",
       first_received_at AS "firstReceivedAt", last_received_at AS "lastReceivedAt"
     FROM dds_reports WHERE business_date = $1 AND messages > 0 ORDER BY last_file_id`,
    [businessDate],
  );
}

/** The day on which the report was first expected. Days before it are never missed, and days of downtime since are. */
export async function watchedFrom(tx: Transaction, expected: Expectation, today: string): Promise<string> {
  const key = keyOf(expected);
  await tx.query('INSERT INTO dds_expectations VALUES ($1, $2) ON CONFLICT DO NOTHING', [key, today]);
  const select = 'SELECT watched_from AS date FROM dds_expectations WHERE key = $1';
  return (await rows<{ date: string }>(tx, select, [key]))[0]?.date ?? today;
}

export async function datesWithout(tx: Transaction, { type, member }: Expectation, dates: string[]): Promise<string[]> {
  const missing = await rows<{ date: string }>(
    tx,
    `SELECT date FROM unnest($1::date[]) AS date WHERE NOT EXISTS (
       SELECT FROM dds_reports WHERE business_date = date AND type = $2 AND messages > 0
         AND ($3::text IS NULL OR members = '{}' OR $3 = ANY(members)) OFFSET 0)`,
    [dates, type, member],
  );
  return missing.map(({ date }) => date);
}
