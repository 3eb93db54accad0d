// A book is all of one member's positions, as one source gave them for one date.
import type { EntityManager } from 'typeorm';
import type { BookPosition } from '#libs/occ/book';
import type { Instrument } from '#libs/occ/instructions';
import { rows } from '../../platform/database/sql.js';

export interface Book {
  id: string;
  member: string;
  source: 'firm' | 'occ';
  businessDate: string;
}

const BOOK = 'id, member, source, business_date AS "businessDate"';

const IS_CANDIDATE = `holds_from <= $1 AND ($2::text[] IS NULL OR member = ANY($2))`;

/** For each member, the firm's table for the date, and OCC's last report. Null members are all. */
export function booksOn(db: EntityManager, date: string, members: string[] | null): Promise<Book[]> {
  return rows<Book>(
    db,
    `SELECT DISTINCT ON (member, source) ${BOOK} FROM position_books
     WHERE ${IS_CANDIDATE} AND (source = 'occ' OR business_date = $1) ORDER BY member, source, business_date DESC`,
    [date, members],
  );
}

/** The one that counts, by member. */
export const ruling = (books: Book[]): Map<string, Book> =>
  new Map(
    books
      .toSorted((a, b) => Number(a.source === 'firm') - Number(b.source === 'firm'))
      .map((book) => [book.member, book]),
  );

/** To look ahead at an expiry, an earlier table of the firm's will do if it is newer than OCC's last report. */
export async function newestBook(db: EntityManager, date: string, member: string): Promise<Book | undefined> {
  const [book] = await rows<Book>(
    db,
    `SELECT ${BOOK} FROM position_books WHERE ${IS_CANDIDATE}
     ORDER BY business_date DESC, (source = 'firm') = (business_date = $1) DESC LIMIT 1`,
    [date, [member]],
  );
  return book;
}

export const whoseWord = ({ source, businessDate }: Pick<Book, 'source' | 'businessDate'>): string =>
  `${source === 'firm' ? 'your table' : "OCC's report"} of ${businessDate}`;

export interface StoredPosition {
  key: string;
  accountType: string;
  subAccount: string | null;
  symbol: string;
  kind: Instrument['kind'];
  contractDate: string;
  strike: string | null;
  long: number;
  short: number;
  multiplier: string | null;
}

/** SQL: the columns of a `StoredPosition`. */
export const POSITION = `position_key AS key, account_type AS "accountType", sub_account AS "subAccount", symbol, kind,
  contract_date AS "contractDate", strike, long::float8, short::float8, multiplier`;

export function positionOf(
  member: string,
  { accountType, subAccount, symbol, kind, contractDate, strike, long, short, multiplier }: StoredPosition,
): BookPosition {
  return {
    account: { member, type: accountType, subAccount: subAccount ?? undefined },
    instrument: { symbol, kind, contractDate, strike: strike ?? undefined },
    long,
    short,
    multiplier: multiplier ?? undefined,
  };
}
