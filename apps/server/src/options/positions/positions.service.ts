import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { addDays } from '#libs/base/calendar';
import { groupBy } from '#libs/base/collections';
import type { Finding } from '#libs/base/findings';
import { isPositionTable, type PositionTable, readPositionTable } from '#libs/occ/book';
import { findings } from '../../inbound/tables/codes.js';
import { FirmTable } from '../../inbound/tables/firm-table.entity.js';
import { FirmTables, type TableReader } from '../../inbound/tables/firm-tables.service.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { Caller } from '../../platform/http/caller.js';
import { decodeCursor, encodeCursor, inMemory, Listing, orBadCursor } from '../../platform/http/listing.js';
import { BookStore } from './book-store.service.js';
import { type Book, booksOn, POSITION, positionOf, ruling, type StoredPosition } from './position-books.js';
import { BookQuery, HeldPositionQuery } from './positions.schemas.js';

interface Compared extends StoredPosition {
  member: string;
  occLong: number;
  occShort: number;
}

const beyond = (book: string) =>
  `book_id = ${book} AND (symbol, position_key) > ($3 COLLATE "C", $4::bigint) AND ($2::text IS NULL OR symbol = $2)`;
const twinIn = (book: string) =>
  `positions AS twin WHERE (twin.book_id, twin.symbol, twin.position_key) = (${book}, own.symbol, own.position_key)`;

/** Of each member, a page of the book that counts, and one of what only OCC's has. */
const PAGE = `
  SELECT member, ${POSITION}, "occLong", "occShort" FROM json_to_recordset($1) AS books (member text, ruling bigint, occ bigint), LATERAL (
    (SELECT own.*, coalesce(other.long, 0)::float8 AS "occLong", coalesce(other.short, 0)::float8 AS "occShort"
     FROM positions AS own LEFT JOIN LATERAL (SELECT long, short FROM ${twinIn('occ')} OFFSET 0) AS other ON true
     WHERE ${beyond('ruling')} AND (NOT $5 OR occ IS NOT NULL AND (own.long, own.short) <> (coalesce(other.long, 0), coalesce(other.short, 0)))
     ORDER BY symbol, position_key LIMIT $6)
    UNION ALL
    (SELECT book_id, symbol, position_key, account_type, sub_account, kind, contract_date, strike, 0, 0, multiplier, expires_on, long, short
     FROM positions AS own WHERE ${beyond('occ')} AND long + short > 0 AND NOT EXISTS (SELECT FROM ${twinIn('ruling')} OFFSET 0)
     ORDER BY symbol, position_key LIMIT $6)) AS page
  ORDER BY symbol, position_key LIMIT $6`;

@Injectable()
export class HeldPositions {
  private readonly reader: TableReader<PositionTable> = {
    kind: 'positions',
    recognises: isPositionTable,
    read: (source, businessDate) => readPositionTable(source, businessDate, this.days.current()),
    describe: ({ positions }) => ({
      members: [...new Set(Array.from(positions.values(), ({ account }) => account.member))].sort(),
      count: positions.size,
    }),
    compare: dropped,
    store: (tx, table, stored) => this.replaceBooks(tx, table, stored),
  };

  constructor(
    private readonly db: DataSource,
    private readonly tables: FirmTables,
    private readonly store: BookStore,
    private readonly days: BusinessDays,
  ) {
    tables.define(this.reader);
  }

  handIn(caller: Caller, file: SpooledFile, businessDate?: string): Promise<FirmTable> {
    return this.tables.handIn(this.reader, caller, file, businessDate);
  }

  async books(caller: Caller, query: BookQuery) {
    return inMemory(
      [...ruling(await booksOn(this.db.manager, query.businessDate ?? this.days.current(), caller.members)).values()],
      query,
    );
  }

  async list(caller: Caller, query: HeldPositionQuery) {
    const { businessDate = this.days.current(), member, symbol, differs } = query;
    const members = member ? [member].filter((each) => caller.sees(each)) : caller.members;
    const counting = ruling(await booksOn(this.db.manager, businessDate, members));
    // To compare, OCC's report of the very day is better than the one that the day began with.
    const reports = (await booksOn(this.db.manager, addDays(businessDate, 1), members)).filter(
      (book) => book.source === 'occ' && book.businessDate <= businessDate,
    );
    const earlier = (await booksOn(this.db.manager, businessDate, members)).filter(({ source }) => source === 'occ');
    const occBooks = new Map([...earlier, ...reports].map((book) => [book.member, book]));
    for (const [whose, book] of occBooks) if (counting.get(whose)?.source !== 'firm') counting.set(whose, book);
    const comparedWith = (whose: string) => (counting.get(whose)?.source === 'firm' ? occBooks.get(whose) : undefined);
    const books = JSON.stringify(
      [...counting].map(([whose, { id }]) => ({ member: whose, ruling: id, occ: comparedWith(whose)?.id })),
    );

    return new Listing(query, async (limit, cursor) => {
      const after = cursor ? decodeCursor(cursor, 2) : ['', 0];
      const page = await rows<Compared>(this.db.manager, PAGE, [books, symbol, ...after, differs, limit + 1]).catch(
        orBadCursor(cursor),
      );
      const last = page.length > limit ? page[limit - 1] : undefined;
      return {
        items: page
          .slice(0, limit)
          .map((row) => viewOf(row, counting.get(row.member) as Book, comparedWith(row.member))),
        nextCursor: last ? encodeCursor([last.symbol, last.key]) : null,
      };
    });
  }

  private async replaceBooks(
    tx: Transaction,
    { positions }: PositionTable,
    { id, businessDate, members }: FirmTable,
  ): Promise<void> {
    const byMember = groupBy(positions, ([, { account }]) => account.member);
    for (const member of members)
      await this.store.replace(
        tx,
        { member, source: 'firm', businessDate, holdsFrom: businessDate, tableId: id },
        byMember.get(member) ?? [],
      );
  }
}

/** Whoever hands in only the rows that have changed must learn that the others are now gone. */
async function dropped(tx: Transaction, { positions }: PositionTable, businessDate: string): Promise<Finding[]> {
  const members = [...new Set(Array.from(positions.values(), ({ account }) => account.member))];
  const before = await rows<{ key: string }>(
    tx,
    `SELECT position_key AS key FROM positions WHERE long + short > 0 AND book_id = ANY(ARRAY(
       SELECT id FROM position_books WHERE source = 'firm' AND business_date = $1 AND member = ANY($2)))`,
    [businessDate, members],
  );
  const gone = before.filter(({ key }) => !positions.has(key)).length;
  if (!gone) return [];
  const message = `Of the ${before.length} positions in the earlier table of ${businessDate}, it lacks ${gone}, which now count as not held. A table replaces a member's whole book: if they are still held, hand all of it in.`;
  return [findings.warning('positions-dropped', '', message)];
}

function viewOf(row: Compared, { source, businessDate }: Book, report?: Book) {
  const occ = report ? { long: row.occLong, short: row.occShort, date: report.businessDate } : null;
  return {
    ...positionOf(row.member, row),
    source,
    date: businessDate,
    occ,
    differs: occ !== null && (occ.long !== row.long || occ.short !== row.short),
  };
}
