import type { EntityManager } from 'typeorm';
import type { Close } from '#libs/occ/book';
import { rows } from '../../platform/database/sql.js';

/** An older close says too little of today's to be shown even with a mark. */
const DAYS_BACK = 7;

/** SQL: every close from a week before $1 up to it. OCC's are read where they are stored, so corrections count at once. */
const KNOWN = `(
  SELECT symbol, coalesce((record ->> 'priceDate')::date, business_date) AS date, record ->> 'closingPrice' AS close,
         'occ' AS source, file_id AS origin, false AS "isIntraday"
  FROM dds_messages WHERE type = 'security-price' AND business_date BETWEEN $1::date - ${DAYS_BACK} AND $1::date + 4
    AND status || '' = 'current' AND coalesce(record ->> 'currency', 'USD') = 'USD'
  UNION ALL
  SELECT symbol, date, close::text, 'table', table_id, is_intraday FROM table_prices WHERE date BETWEEN $1::date - ${DAYS_BACK} AND $1) AS known`;

/** The newest counts, and of one day's, OCC's own. */
const RANK = `date DESC, source = 'occ' DESC, origin DESC`;

/** The close that counts on the date, for each of these symbols that has one. */
export async function closesOn(db: EntityManager, date: string, symbols: string[]): Promise<Map<string, Close>> {
  const closes = await rows<Close>(
    db,
    `SELECT best.* FROM unnest($2::text[]) AS wanted (name), LATERAL (
       SELECT symbol, date, close, source, "isIntraday" FROM ${KNOWN} WHERE symbol = name COLLATE "C" AND date <= $1 ORDER BY ${RANK} LIMIT 1) AS best`,
    [date, symbols],
  );
  return new Map(closes.map((close) => [close.symbol, close]));
}

export interface PriceRow extends Close {
  others: Omit<Close, 'symbol'>[];
}

/** By symbol, each with the same day's close from any other source. */
export function pageOfCloses(
  db: EntityManager,
  date: string,
  symbol: string | undefined,
  after: unknown,
  limit: number,
): Promise<PriceRow[]> {
  return rows<PriceRow>(
    db,
    `SELECT DISTINCT ON (symbol) symbol, date, close, source,
            coalesce(json_agg(json_build_object('date', date, 'close', close, 'source', source)) OVER (
              PARTITION BY symbol, date ORDER BY source GROUPS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING), '[]') AS others
     FROM ${KNOWN} WHERE date <= $1 AND symbol > $3 AND ($2::text IS NULL OR symbol = $2) ORDER BY symbol, ${RANK} LIMIT $4`,
    [date, symbol, after ?? '', limit],
  );
}
