import type { EntityManager } from 'typeorm';
import { type Cell, copyRows, rows, type Transaction } from '../../platform/database/sql.js';
import type { MemberDay } from '../queue/queue.js';
import { type BookDay, LINES_A_PAGE } from './book-days.js';

const DAYS = 'json_to_recordset($1) AS day (member text, "businessDate" date)';
const asJson = (days: MemberDay[]) => JSON.stringify(days, ['member', 'businessDate']);

/** Puts these days' books in force, in the place of any before. */
export async function replacePages(tx: Transaction, booksId: string, days: BookDay[]): Promise<void> {
  await tx.query(
    `DELETE FROM stock_loan_book_pages AS page USING ${DAYS}
     WHERE page.member = day.member AND page.business_date = day."businessDate"`,
    [asJson(days)],
  );
  await copyRows(tx, 'stock_loan_book_pages (books_id, member, business_date, page, entries)', rowsOf(booksId, days));
  await tx.query(
    `UPDATE stock_loan_books AS books SET status = 'replaced'
     WHERE status = 'current' AND NOT EXISTS (SELECT FROM stock_loan_book_pages WHERE books_id = books.id)`,
  );
}

function* rowsOf(booksId: string, days: BookDay[]): Generator<Cell[][]> {
  for (const { member, businessDate, pages } of days)
    for (const [page, entries] of pages.entries()) yield [[booksId, member, businessDate, page, entries]];
}

/** Gives the days that are left without books. */
export function removePages(tx: Transaction, booksId: string): Promise<MemberDay[]> {
  return rows(
    tx,
    `WITH removed AS (DELETE FROM stock_loan_book_pages WHERE books_id = $1 RETURNING member, business_date)
     SELECT DISTINCT member, business_date AS "businessDate" FROM removed`,
    [booksId],
  );
}

/** The lines of a day's books, as if its last page were full. */
export async function mostLines(db: EntityManager, { member, businessDate }: MemberDay): Promise<number> {
  const select = 'SELECT FROM stock_loan_book_pages WHERE business_date = $1 AND member = $2';
  return (await rows(db, select, [businessDate, member])).length * LINES_A_PAGE;
}

export function withoutPositions(tx: Transaction, days: MemberDay[]): Promise<MemberDay[]> {
  return rows(
    tx,
    `SELECT * FROM ${DAYS} WHERE NOT EXISTS (
       SELECT FROM dds_reports
       WHERE business_date = "businessDate" AND type = 'stock-loan-position' AND members = ARRAY[member] AND messages > 0)`,
    [asJson(days)],
  );
}

/** The securities in which OCC reports these members' positions on these days. */
export async function cusipsAtOcc(db: EntityManager, days: MemberDay[]): Promise<Set<string>> {
  const held = await rows<{ cusip: string }>(
    db,
    `SELECT DISTINCT cusip FROM ${DAYS} JOIN dds_messages
       ON business_date = day."businessDate" AND type = 'stock-loan-position' AND members[1] = day.member AND status = 'current'`,
    [asJson(days)],
  );
  return new Set(held.map(({ cusip }) => cusip));
}
