import { setImmediate as breathe } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { chunked } from '#libs/base/collections';
import { type BookPosition, expiryDay } from '#libs/occ/book';
import type { Instrument } from '#libs/occ/instructions';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { copyRows, lock, rows, type Transaction } from '../../platform/database/sql.js';
import type { Book } from './position-books.js';

/** Told, in the same transaction, that a member's positions from this date on have changed, and when they expire. */
type BookListener = (tx: Transaction, member: string, from: string, expiries: string[]) => Promise<void>;

export interface NewBook extends Omit<Book, 'id'> {
  holdsFrom: string;
  tableId?: string;
}

const COLUMNS =
  'positions (book_id, position_key, symbol, account_type, sub_account, kind, contract_date, strike, long, short, multiplier, expires_on)';

/** From this many rows on, the planner is told at once. */
const MANY = 10_000;

@Injectable()
export class BookStore {
  private readonly listeners: BookListener[] = [];

  constructor(private readonly days: BusinessDays) {}

  listen(listener: BookListener): void {
    this.listeners.push(listener);
  }

  /** Puts a book in the place of the one of that member, source and date. Without positions, there is none. */
  async replace(tx: Transaction, book: NewBook, positions: [key: string, BookPosition][]): Promise<void> {
    const { member, source, businessDate, holdsFrom, tableId } = book;
    await lock(tx, `positions of ${member}`);
    await tx.query(
      `WITH old AS (DELETE FROM position_books WHERE (member, source, business_date) = ($1, $2, $3) RETURNING id)
       DELETE FROM positions WHERE book_id = (SELECT id FROM old)`,
      [member, source, businessDate],
    );
    const expiries = new Set<string>();
    if (positions.length) {
      const [{ id } = { id: '' }] = await rows<{ id: string }>(
        tx,
        'INSERT INTO position_books (member, source, business_date, holds_from, table_id) VALUES ($1, $2, $3, $4, $5) RETURNING id',
        [member, source, businessDate, holdsFrom, tableId],
      );
      const expiryOf = await this.expiries(tx);
      async function* chunks() {
        for (const some of chunked(positions)) {
          await breathe();
          yield some.map(([key, { account, instrument, long, short, multiplier }]) => {
            const expiry = expiryOf(instrument);
            if (expiry) expiries.add(expiry);
            const { symbol, kind, contractDate, strike } = instrument;
            return [
              id,
              key,
              symbol,
              account.type,
              account.subAccount,
              kind,
              contractDate,
              strike,
              long,
              short,
              multiplier,
              expiry,
            ];
          });
        }
      }
      await copyRows(tx, COLUMNS, chunks());
      if (positions.length >= MANY) await tx.query('ANALYZE (SKIP_LOCKED) positions (book_id, symbol, expires_on)');
    }
    await this.tell(tx, member, businessDate, [...expiries]);
  }

  /** An option on a future does not expire on its contract date. Positions that are already stored follow. */
  async noteExpirations(
    tx: Transaction,
    fileId: string,
    series: (Instrument & { expirationDate?: string })[],
  ): Promise<void> {
    const expiryOf = await this.expiries(tx);
    const distinct = new Map<string, object>();
    for (const { expirationDate, ...instrument } of series) {
      if (!expirationDate || instrument.kind === 'future') continue;
      const { symbol, contractDate } = instrument;
      const expiry = expiryDay(expirationDate, this.days.calendar);
      if (expiry !== expiryOf(instrument))
        distinct.set(symbol + contractDate, { symbol, contractDate, expiry, fileId });
    }
    if (!distinct.size) return;
    const moved = await rows<{ member: string; from: string; expiries: string[] }>(
      tx,
      `WITH learnt AS (
         INSERT INTO series_expirations AS known SELECT * FROM json_to_recordset($1) AS (symbol text, "contractDate" date, expiry date, "fileId" bigint) ORDER BY 1, 2
         ON CONFLICT (symbol, contract_date) DO UPDATE SET expiration_date = excluded.expiration_date, file_id = excluded.file_id RETURNING *),
       moved AS (
         UPDATE positions SET expires_on = expiration_date FROM learnt, position_books AS book
         WHERE book.business_date BETWEEN expiration_date - 45 AND expiration_date AND book_id = book.id AND kind <> 'future'
           AND positions.symbol = learnt.symbol COLLATE "C" AND positions.contract_date = learnt.contract_date
         RETURNING member, business_date, expires_on)
       SELECT member, min(business_date) AS "from", array_agg(DISTINCT expires_on::text) AS expiries FROM moved GROUP BY member`,
      [JSON.stringify([...distinct.values()])],
    );
    for (const { member, from, expiries } of moved) await this.tell(tx, member, from, expiries);
  }

  async forgetExpirations(tx: Transaction, fileId: string): Promise<void> {
    const select = `SELECT symbol, 'call' AS kind, contract_date AS "contractDate", contract_date AS "expirationDate" FROM series_expirations WHERE file_id = $1`;
    await this.noteExpirations(tx, fileId, await rows<Instrument>(tx, select, [fileId]));
  }

  private async tell(tx: Transaction, member: string, from: string, expiries: string[]): Promise<void> {
    for (const listener of this.listeners) await listener(tx, member, from, expiries);
  }

  /** A future is not exercised, and so has no day of expiry here. */
  async expiries(db: EntityManager): Promise<(instrument: Instrument) => string | undefined> {
    const select = `SELECT symbol || contract_date AS key, expiration_date AS expiry FROM series_expirations`;
    const known = new Map(
      (await rows<{ key: string; expiry: string }>(db, select)).map(({ key, expiry }) => [key, expiry]),
    );
    const ordinary = new Map<string, string>();
    return ({ symbol, kind, contractDate }) => {
      if (kind === 'future') return undefined;
      if (!ordinary.has(contractDate)) ordinary.set(contractDate, expiryDay(contractDate, this.days.calendar));
      return known.get(symbol + contractDate) ?? ordinary.get(contractDate);
    };
  }
}
