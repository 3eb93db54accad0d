import type { EntityManager } from 'typeorm';
import { chunked, groupBy } from '#libs/base/collections';
import { hasErrors } from '#libs/base/findings';
import {
  type BookRules,
  checkAgainstBook,
  draw,
  drawOf,
  type Holding,
  isExercising,
  type Market,
} from '#libs/occ/book';
import { Candidate, type Screen } from '../../instructions/intake/candidate.js';
import { lookUp } from '../../platform/database/sql.js';
import { liveOn } from './live-instructions.js';
import { marketFor } from './market.js';
import { type Book, booksOn, ruling, whoseWord } from './position-books.js';

const symbolOf = ({ instruction }: Candidate) => ('instrument' in instruction ? instruction.instrument.symbol : '');

/** Holds each instruction to the day's positions, products and prices, and says what it puts at stake. */
export const againstTheBook =
  (rules: BookRules): Screen =>
  async (db, all) => {
    const candidates = all.filter(({ instruction }) => isExercising(instruction) || drawOf(instruction));
    for (const [date, ofDate] of groupBy(candidates, ({ instruction }) => instruction.businessDate)) {
      const books = ruling(await booksOn(db, date, [...new Set(ofDate.map(({ member }) => member))]));
      const holdings = new Map<string | null, Holding>();
      for (const some of chunked(ofDate, 10_000)) {
        await addHoldings(db, date, books, some, holdings);
        const roots = [...new Set(some.filter(({ instruction }) => isExercising(instruction)).map(symbolOf))];
        const market = roots.length ? await marketFor(db, date, roots) : NO_MARKET;
        for (const candidate of some) check(candidate, holdings.get(candidate.positionKey), market, rules);
      }
    }
  };

const NO_MARKET: Market = { closeOf: () => undefined, productOf: () => undefined };

function check(candidate: Candidate, holding: Holding | undefined, market: Market, rules: BookRules): void {
  const { findings, stake } = checkAgainstBook(candidate.instruction, holding, market, rules);
  for (const finding of findings) candidate.report(finding);
  candidate.stake = stake;
  candidate.checkedAgainst = holding?.source;
  if (holding && !hasErrors(candidate.findings)) draw(holding.drawn, candidate.instruction);
}

async function addHoldings(
  db: EntityManager,
  date: string,
  books: Map<string, Book>,
  candidates: Candidate[],
  holdings: Map<string | null, Holding>,
): Promise<void> {
  const wanted = candidates.flatMap((candidate) => {
    const [book, key] = [books.get(candidate.member), candidate.positionKey];
    if (!book || !key || holdings.has(key)) return [];
    holdings.set(key, { source: whoseWord(book), drawn: {} });
    return { book: book.id, root: symbolOf(candidate), key };
  });
  const held = await lookUp<{ key: string; long: number; short: number; multiplier: string | null }>(
    db,
    `SELECT key, held.* FROM json_to_recordset($1) AS wanted (book bigint, root text, key bigint), LATERAL (
       SELECT long::float8, short::float8, multiplier FROM positions
       WHERE (book_id, symbol, position_key) = (book, root COLLATE "C", key) OFFSET 0) AS held`,
    wanted,
  );
  if (!held.length) return;
  const live = await liveOn(
    db,
    date,
    held.map(({ key }) => key),
  );
  for (const { key, long, short, multiplier } of held) {
    const holding = holdings.get(key) as Holding;
    holding.position = { long, short, multiplier: multiplier ?? undefined };
    for (const { instruction } of live.get(key) ?? []) draw(holding.drawn, instruction);
  }
}
