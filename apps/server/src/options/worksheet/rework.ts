// Works out the lines of some option roots afresh, and stores those that differ.
import { groupBy } from '#libs/base/collections';
import { type BookPosition, type Delivery, draw, type Drawn, drawOf, value } from '#libs/occ/book';
import {
  changeBetween,
  concernsOf,
  type Instructed,
  isLong,
  type Kept,
  type Line,
  type LineFacts,
  lineOf,
  type LineRules,
  movementsOf,
  netMovements,
  totalsOf,
} from '#libs/occ/expiry';
import { instrumentInWords } from '#libs/occ/instructions';
import { copyRows, lookUp, rows, type Transaction } from '../../platform/database/sql.js';
import { declarationsAmong, type LiveInstruction, liveOn } from '../positions/live-instructions.js';
import { marketFor } from '../positions/market.js';
import { type Book, POSITION, positionOf, type StoredPosition } from '../positions/position-books.js';
import type { OccResult } from './occ-results.js';
import { wishOf, WorksheetLine } from './worksheet.entity.js';

export interface Scope {
  member: string;
  rules: LineRules;
  book?: Book;
  results?: Map<string, OccResult>;
  /** What OCC has not reported, it did not do. */
  isFinal: boolean;
  /** Declarations were due. A position that is gone from the book since then has expired, and keeps its figures. */
  isClosed: boolean;
}

/** Decisions to take on the way, by line. */
export type Wishes = Map<string, Pick<WorksheetLine, 'wish' | 'decidedBy' | 'decidedAt'>>;

type Stored = Pick<WorksheetLine, 'id' | 'change' | 'wish'> & { key: string; json: string };

interface Reworked {
  key: string;
  stored?: Stored;
  kept: Kept;
  json: string;
  delivery: Delivery | null;
}

export async function rework(tx: Transaction, scope: Scope, roots: string[], wishes: Wishes): Promise<void> {
  const { member, rules, results, isFinal } = scope;
  const stored = new Map((await storedLines(tx, scope, roots)).map((line) => [line.key, line]));
  const positions = await expiringPositions(tx, scope, roots, stored);
  const live = await liveOn(tx, rules.date, [...positions.keys()]);
  const market = await marketFor(tx, rules.date, roots);

  const valuations = new Map<string, LineFacts['valuation']>();
  const reworked: Reworked[] = [];
  const gone: string[] = [];
  for (const [key, position] of positions) {
    const [before, result] = [stored.get(key), results?.get(key)];
    const series = `${instrumentInWords(position.instrument)} ${position.multiplier}`;
    const valuation = valuations.get(series) ?? value(position.instrument, market, position.multiplier);
    valuations.set(series, valuation);

    const decided = before && wishes.get(before.id);
    const unreported = results && isFinal ? 0 : null;
    const facts = {
      position,
      valuation,
      instructed: instructedBy(live.get(key)),
      wish: wishOf((decided ?? before)?.wish ?? null),
      exercised: result?.exercised ?? unreported,
      assigned: result?.assigned ?? unreported,
    };
    const line = lineOf(facts, rules);
    if (!isLong(line) && !line.short && !line.difference) {
      if (before) gone.push(before.id);
      continue;
    }
    const json = JSON.stringify(line);
    const change = !before || decided ? null : json === before.json ? before.change : changeSince(before, line);
    reworked.push({ key, stored: before, kept: Object.assign(line, { change }), json, delivery: valuation.delivery });
  }

  await writeLines(tx, scope, reworked, gone, wishes);
  await writeRoots(tx, member, rules.date, roots, reworked);
}

/** A change stays on the line until it is decided again, or a new declaration makes it good. */
function changeSince(stored: Stored, after: Line): string | null {
  const before = JSON.parse(stored.json) as Line;
  const isMadeGood =
    after.willExercise === after.wanted &&
    after.declarations.some(({ id }) => !before.declarations.some((old) => old.id === id));
  return changeBetween(before, after) ?? (isMadeGood ? null : stored.change);
}

const isAwaited = ({ status, instruction }: LiveInstruction) =>
  status !== 'accepted' && drawOf(instruction)?.from === 'long';

function instructedBy(live: LiveInstruction[] = []): Instructed {
  const [byNotice, byTransfer]: [Drawn, Drawn] = [{}, {}];
  for (const { instruction } of live) draw(instruction.type === 'exercise' ? byNotice : byTransfer, instruction);
  return {
    notices: byNotice.long ?? 0,
    closedLong: byTransfer.long ?? 0,
    closedShort: byTransfer.short ?? 0,
    awaited: live.filter(isAwaited).map(({ id }) => id),
    declarations: declarationsAmong(live),
  };
}

const storedLines = (tx: Transaction, { member, rules }: Scope, roots: string[]) =>
  rows<Stored>(
    tx,
    `SELECT stored.* FROM unnest($3::text[]) AS root, LATERAL (
       SELECT id, position_key AS key, line::text AS json, change, wish FROM worksheet_lines
       WHERE date = $1 AND symbol = root COLLATE "C" AND member = $2 OFFSET 0) AS stored`,
    [rules.date, member, roots],
  );

/** The book's, in the order of a chain, and then with no contracts those that only OCC's results or an earlier line have. */
async function expiringPositions(
  tx: Transaction,
  { member, rules, book, results, isClosed }: Scope,
  roots: string[],
  stored: Map<string, Stored>,
): Promise<Map<string, BookPosition>> {
  const held = await rows<StoredPosition>(
    tx,
    `SELECT ${POSITION} FROM unnest($3::text[]) AS root, LATERAL (
       SELECT * FROM positions WHERE book_id = $1 AND symbol = root COLLATE "C" AND expires_on = $2 OFFSET 0) AS held
     ORDER BY symbol, kind, strike::numeric, account_type, sub_account NULLS FIRST`,
    [book?.id, rules.date, roots],
  );
  const positions = new Map(held.map((row) => [row.key, positionOf(member, row)]));
  const add = (key: string, { account, instrument }: Pick<Line, 'account' | 'instrument'>) =>
    positions.set(key, { account, instrument, long: 0, short: 0 });
  for (const [key, { json }] of stored) {
    const { long = 0, short = 0 } = positions.get(key) ?? {};
    if (long + short) continue;
    const line = JSON.parse(json) as Line;
    if (isClosed) positions.set(key, line);
    else add(key, line);
  }
  const wanted = new Set(roots);
  for (const [key, result] of results ?? [])
    if (!positions.has(key) && wanted.has(result.instrument.symbol)) add(key, result);
  return positions;
}

async function writeLines(
  tx: Transaction,
  { member, rules }: Scope,
  reworked: Reworked[],
  gone: string[],
  wishes: Wishes,
): Promise<void> {
  if (gone.length) await tx.query('DELETE FROM worksheet_lines WHERE id = ANY($1)', [gone]);
  const concerns = (kept: Kept) => `{${concernsOf(kept).join()}}`;
  const fresh = reworked.filter(({ stored }) => !stored);
  const rowOf = ({ key, kept, json }: Reworked) => [
    rules.date,
    member,
    kept.instrument.symbol,
    key,
    concerns(kept),
    json,
  ];
  if (fresh.length)
    await copyRows(tx, 'worksheet_lines (date, member, symbol, position_key, concerns, line)', [fresh.map(rowOf)]);

  const changed = reworked.flatMap(({ stored, kept, json }) => {
    if (!stored || (stored.json === json && !wishes.has(stored.id))) return [];
    return { id: stored.id, concerns: concerns(kept), json, change: kept.change, ...wishes.get(stored.id) };
  });
  await lookUp(
    tx,
    `UPDATE worksheet_lines AS stored SET concerns = given.concerns::text[], line = json::json, change = given.change,
       version = version + ("decidedBy" IS NOT NULL)::integer, wish = CASE WHEN "decidedBy" IS NULL THEN stored.wish ELSE given.wish END,
       decided_by = coalesce("decidedBy", decided_by), decided_at = coalesce("decidedAt", decided_at)
     FROM json_to_recordset($1) AS given (id bigint, concerns text, json text, change text, wish text, "decidedBy" text, "decidedAt" timestamptz)
     WHERE stored.id = given.id`,
    changed,
  );
}

async function writeRoots(
  tx: Transaction,
  member: string,
  date: string,
  roots: string[],
  reworked: Reworked[],
): Promise<void> {
  const sums = [...groupBy(reworked, ({ kept }) => kept.instrument.symbol)].map(([symbol, lines]) => ({
    symbol,
    totals: totalsOf(lines.map(({ kept }) => kept)),
    movements: netMovements(lines.flatMap(({ kept, delivery }) => movementsOf(kept, delivery))),
  }));
  await tx.query('DELETE FROM worksheet_roots WHERE date = $1 AND member = $2 AND symbol = ANY($3)', [
    date,
    member,
    roots,
  ]);
  await tx.query(
    'INSERT INTO worksheet_roots SELECT $1, $2, * FROM json_to_recordset($3) AS (symbol text, totals json, movements json)',
    [date, member, JSON.stringify(sums)],
  );
}
