import { chunked } from '#libs/base/collections';
import type { Break, BreakKind } from '#libs/occ/reconcile';
import { copyLine, copyRows, rows, type Transaction } from '../../platform/database/sql.js';
import { JOURNAL_COLUMNS, SYSTEM } from '../../platform/journal/journal.service.js';
import type { MemberDay } from '../queue/queue.js';
import { BREAK } from './break.entity.js';

const FIELDS = ['key', 'kind', 'cusip', 'counterparty', 'measure', 'expected', 'actual'] as const;
const COLUMNS = `${FIELDS.join(', ')}, detail`;
const ROWS_AT_ONCE = 2000;

/** The figures of a `message-count` cover other members, whom a reader of this member's events may not see. */
const EVENT_DATA = `json_strip_nulls(json_build_object(
  'key', key, 'kind', kind, 'businessDate', business_date, 'cusip', cusip, 'counterparty', counterparty, 'measure', measure,
  'expected', CASE WHEN kind <> 'message-count' THEN expected END,
  'actual', CASE WHEN kind <> 'message-count' THEN actual END))`;

/** Records an event for each row that `change` returns, by its `action`. $1 is the time and $2 the actor. */
const recorded = (change: string, reason = 'NULL') =>
  `WITH changed AS (${change})
   INSERT INTO ${JOURNAL_COLUMNS}
   SELECT $1, $2, '${BREAK}', id, action, member, ${reason}, ${EVENT_DATA} FROM changed ORDER BY id`;

export function breakRows(breaks: Break[]): Uint8Array<ArrayBuffer>[] {
  const lineOf = (found: Break) => copyLine([...FIELDS.map((field) => found[field]), JSON.stringify(found)]);
  return Array.from(chunked(breaks, ROWS_AT_ONCE), (some) => new TextEncoder().encode(some.map(lineOf).join('')));
}

/** Makes a day's breaks those just found. An explanation holds only for the figures that it was given for. */
export async function replaceBreaks(tx: Transaction, day: MemberDay, found: Uint8Array[], now: Date): Promise<void> {
  const ofDay = [now, SYSTEM, day.member, day.businessDate];
  if (!found.length) return void (await tx.query(recorded(clear('false')), ofDay));
  await tx.query(`CREATE TEMP TABLE found ON COMMIT DROP AS SELECT ${COLUMNS} FROM stock_loan_breaks WITH NO DATA`);
  await copyRows(
    tx,
    'found',
    found.map((bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)),
  );
  // With an index, no estimate of the day's rows can make these joins quadratic.
  await tx.query('CREATE UNIQUE INDEX ON found (key); ANALYZE found (key)');

  await tx.query(recorded(clear('EXISTS (SELECT FROM found WHERE found.key = stored.key OFFSET 0)')), ofDay);
  await tx.query(recorded(REVISE), [now, SYSTEM]);
  await tx.query(REWORD);
  await tx.query(LEAVE_NEW);
  await tx.query(recorded(OPEN), ofDay);
}

const clear = (isFound: string) => `
  UPDATE stock_loan_breaks AS stored SET status = 'cleared', cleared_at = $1
  WHERE member = $3 AND business_date = $4 AND status <> 'cleared' AND NOT ${isFound}
  RETURNING *, 'cleared' AS action`;

const STORED = `found, LATERAL (SELECT * FROM stock_loan_breaks WHERE key = found.key OFFSET 0) AS old`;

const REVISE = `
  UPDATE stock_loan_breaks AS stored
  SET (${COLUMNS}) = (${COLUMNS.replace(/\w+/g, 'found.$&')}),
    status = 'open', cleared_at = NULL, explained_by = NULL, explained_at = NULL, explanation = NULL
  FROM ${STORED}
  WHERE stored.id = old.id AND (old.status = 'cleared' OR (old.expected, old.actual) <> (found.expected, found.actual))
  RETURNING stored.*, CASE old.status WHEN 'open' THEN 'changed' ELSE 'reopened' END AS action`;

/** The same figures with another sentence, as when a break in another account comes to offset it. */
const REWORD = `
  UPDATE stock_loan_breaks AS stored SET detail = found.detail
  FROM ${STORED} WHERE stored.id = old.id AND old.detail::text <> found.detail::text`;

/** Apart from the insert: a table that was empty would be scanned for each new row, as it grows. */
const LEAVE_NEW = 'DELETE FROM found WHERE EXISTS (SELECT FROM stock_loan_breaks WHERE key = found.key OFFSET 0)';

const OPEN = `
  INSERT INTO stock_loan_breaks (status, opened_at, member, business_date, ${COLUMNS})
  SELECT 'open', $1, $3, $4, * FROM found ORDER BY key
  RETURNING *, 'opened' AS action`;

export async function explainBreaks(tx: Transaction, ids: string[], by: string, why: string, now: Date): Promise<void> {
  const explain = `
    UPDATE stock_loan_breaks SET status = 'explained', explained_at = $1, explained_by = $2, explanation = $3
    WHERE id = ANY($4) RETURNING *, 'explained' AS action`;
  await tx.query(recorded(explain, 'explanation'), [now, by, why, ids]);
}

export async function countBreaks(tx: Transaction, { member, businessDate }: MemberDay) {
  const counts = await rows<{ kind: BreakKind; count: number; explained: number }>(
    tx,
    `SELECT kind, count(*) FILTER (WHERE status = 'open')::int AS count, count(*) FILTER (WHERE status = 'explained')::int AS explained
     FROM stock_loan_breaks WHERE member = $1 AND business_date = $2 AND status <> 'cleared' GROUP BY kind ORDER BY kind`,
    [member, businessDate],
  );
  return {
    open: counts.filter(({ count }) => count),
    explained: counts.reduce((sum, { explained }) => sum + explained, 0),
  };
}
