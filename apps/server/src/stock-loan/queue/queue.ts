// An arrival is noted with its file. Planning turns arrivals into numbered requests on the days that they affect.
// A run answers the request that it saw before it read the ledger, so one made meanwhile stays pending.
import type { DataSource, EntityManager } from 'typeorm';
import { inTurn } from '../../platform/database/in-turn.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { holdingsOf, isHeld } from '../ledger/holdings.js';
import { firmMembers } from '../ledger/members.js';
import { type Arrival, datesOf, dueDays, type KnownDay } from './due-days.js';
import { checksPrices, type Rules, rulesInForce } from './rules.js';

export const RECONCILE = 'stock-loan-reconcile';

const LONGEST_WAIT = '5 minutes';

export interface MemberDay {
  member: string;
  businessDate: string;
}

export interface Request extends MemberDay {
  number: string;
  rules: Rules;
}

/** Days and breaks change only in such a transaction. They are short: balancing itself is done outside. */
export const changeResults = <T>(db: DataSource, work: (tx: Transaction) => Promise<T>, signal?: AbortSignal) =>
  inTurn(db, 'stock-loan results', work, signal);

export async function noteArrivals(tx: Transaction, arrivals: Arrival[]): Promise<void> {
  if (!arrivals.length) return;
  await tx.query(
    `INSERT INTO stock_loan_arrivals (business_date, type, members)
     SELECT * FROM json_to_recordset($1) AS ("businessDate" date, type text, members text[])`,
    [JSON.stringify(arrivals)],
  );
}

/** Days from this date on may be about to change. Ask before reading them: planning may come in between. */
export async function earliestArrival(db: EntityManager): Promise<string | undefined> {
  const [first] = await rows<{ date: string | null }>(db, 'SELECT min(business_date) AS date FROM stock_loan_arrivals');
  return first?.date ?? undefined;
}

/**
 * Positions balanced before the adjustments that came with them would raise breaks, only to clear them a moment later.
 * The wait has a limit, so that neither a stream of files nor one that cannot be stored puts balancing off for good.
 */
export async function isMoreComing(db: EntityManager): Promise<boolean> {
  const waiting = await rows(
    db,
    `SELECT FROM dds_files WHERE status = 'received' AND lane = 'reports'
       AND (SELECT min(noted_at) FROM stock_loan_arrivals) > now() - $1::interval LIMIT 1`,
    [LONGEST_WAIT],
  );
  return waiting.length > 0;
}

export async function plan(tx: Transaction, everything: boolean): Promise<void> {
  const taken = await rows<Arrival>(
    tx,
    `WITH taken AS (DELETE FROM stock_loan_arrivals RETURNING *)
     SELECT business_date AS "businessDate", type, coalesce(array_agg(DISTINCT member) FILTER (WHERE member IS NOT NULL), '{}') AS members
     FROM taken LEFT JOIN unnest(members) AS member ON true GROUP BY 1, 2`,
  );
  const { stockLoan } = await rulesInForce(tx);
  const arrivals = taken.filter(({ type }) => type !== 'security-price' || checksPrices(stockLoan));
  if (!arrivals.length && !everything) return;
  const members = await firmMembers(tx, stockLoan);
  const former = await rows<{ member: string }>(tx, 'SELECT DISTINCT member FROM stock_loan_days');
  for (const member of new Set([...members, ...former.map((day) => day.member)])) {
    const held = members.includes(member) ? (await holdingsOf(tx, member)).filter(isHeld) : [];
    const known = await knownDays(tx, member);
    await request(tx, member, everything ? [...datesOf([...held, ...known])] : dueDays(member, arrivals, held, known));
  }
}

const knownDays = (tx: Transaction, member: string) =>
  rows<KnownDay>(
    tx,
    `SELECT business_date AS "businessDate", completed < requested AS "isPending", has_orphans AS "hasOrphans",
       reclaimed_dates AS "reclaimedDates"
     FROM stock_loan_days WHERE member = $1`,
    [member],
  );

async function request(tx: Transaction, member: string, dates: string[]): Promise<void> {
  await tx.query(
    `INSERT INTO stock_loan_days (member, business_date, requested)
     SELECT $1, unnest($2::date[]), nextval('stock_loan_requests')
     ON CONFLICT (business_date, member) DO UPDATE SET requested = excluded.requested`,
    [member, dates],
  );
}

/**
 * No day's result depends on another's, so any order will do. Even turns put the newest first, so that today never
 * waits for all of history. Odd ones put first the day left alone longest, which a stream of trades would starve.
 */
export function pendingDays(db: EntityManager, turn: number): Promise<MemberDay[]> {
  return rows(
    db,
    `SELECT member, business_date AS "businessDate" FROM stock_loan_days
     WHERE completed < requested ORDER BY ${turn % 2 ? 'completed,' : ''} business_date DESC, member DESC`,
  );
}

/** Undefined if another node has answered it. */
export async function requestFor(db: EntityManager, day: MemberDay): Promise<Request | undefined> {
  const [pending] = await rows<Pick<Request, 'number' | 'rules'>>(
    db,
    `SELECT requested AS number, rules FROM stock_loan_days, stock_loan_rules
     WHERE member = $1 AND business_date = $2 AND completed < requested`,
    [day.member, day.businessDate],
  );
  return pending && { ...day, ...pending };
}
