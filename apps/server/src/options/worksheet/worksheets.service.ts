import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { addUp, type LineRules, type Totals } from '#libs/occ/expiry';
import { Intake } from '../../instructions/intake/intake.service.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { inTurn } from '../../platform/database/in-turn.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { filter } from '../../platform/http/listing.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { ExpirySettings } from '../expiry/expiry.settings.js';
import { BookStore } from '../positions/book-store.service.js';
import { newestBook } from '../positions/position-books.js';
import { WORKSHEETS } from './changes.service.js';
import { occResults } from './occ-results.js';
import { rework, type Scope, type Wishes } from './rework.js';
import { ExpiryWatch } from './watch.service.js';
import { type Phase, Worksheet } from './worksheet.entity.js';

/** Lines worked out at once, which bounds the memory that it takes. */
const AT_ONCE = 1000;

/** Keeps the worksheets true to the book, the prices and the instructions. Whoever reads one has it caught up first. */
@Injectable()
export class Worksheets {
  private readonly rules: Omit<LineRules, 'date'>;

  constructor(
    private readonly db: DataSource,
    private readonly books: BookStore,
    private readonly watch: ExpiryWatch,
    private readonly days: BusinessDays,
    { expiry: { threshold, nearPercent } }: ExpirySettings,
    intake: Intake,
    sweeps: Sweeps,
  ) {
    this.rules = { threshold, nearPercent, secondDeclaration: intake.secondDeclaration };
    sweeps.define({ name: WORKSHEETS, schedule: [10], run: (stopping) => this.sweep(stopping) });
  }

  /** The parts of these members, or of all. */
  async current(date: string, members: string[] | null): Promise<Worksheet[]> {
    if ((await this.behind(this.db.manager, date, members)).length)
      await this.change(date, members, () => Promise.resolve());
    return partsOf(this.db.manager, date, members);
  }

  /** Runs `work` alone on the caught-up worksheet, and catches up again with what it did. */
  async change<T>(date: string, members: string[] | null, work: (tx: Transaction) => Promise<T>): Promise<T> {
    const result = await inTurn(this.db, `worksheet ${date}`, async (tx) => {
      await this.catchUp(tx, date, members);
      const done = await work(tx);
      await this.catchUp(tx, date, members);
      return done;
    });
    await this.watch.look(members);
    return result;
  }

  async catchUp(tx: Transaction, date: string, members: string[] | null): Promise<void> {
    for (const { member, isOutOfPhase } of await this.behind(tx, date, members)) {
      const taken = await rows<{ symbol: string | null }>(
        tx,
        'WITH taken AS (DELETE FROM worksheet_changes WHERE date = $1 AND member = $2 RETURNING symbol) SELECT DISTINCT symbol FROM taken',
        [date, member],
      );
      const roots = taken.flatMap(({ symbol }) => symbol ?? []);
      await this.workOut(tx, date, member, isOutOfPhase || roots.length < taken.length ? null : roots);
    }
  }

  /** Null roots are all. Call within `change`. */
  async workOut(
    tx: Transaction,
    date: string,
    member: string,
    roots: string[] | null,
    wishes: Wishes = new Map(),
  ): Promise<void> {
    const phase = this.phaseOf(date);
    const [newest, before] = [await newestBook(tx, date, member), await tx.findOneBy(Worksheet, { date, member })];
    if (!newest && !before) return;
    // OCC's evening report takes the place of the day's own. What the day ended on is then only in the lines.
    const isOvertaken = phase !== 'open' && (newest?.businessDate ?? '') < (before?.bookDate ?? '');
    const book = isOvertaken ? undefined : newest;
    const expiryOf = await this.books.expiries(tx);
    const results =
      phase === 'open' ? undefined : await occResults(tx, date, member, (instrument) => expiryOf(instrument) === date);
    const scope = {
      member,
      book,
      results,
      rules: { ...this.rules, date },
      isFinal: phase === 'past',
      isClosed: phase !== 'open',
    };
    const groups = await groupsOfRoots(tx, scope, roots);
    for (const some of groups) await rework(tx, scope, some, wishes);
    // Else the planner sorts the whole worksheet for each page, until autovacuum has looked.
    if (groups.length > 1) await tx.query('ANALYZE (SKIP_LOCKED) worksheet_lines (date, member, symbol, concerns)');

    const select = 'SELECT totals FROM worksheet_roots WHERE date = $1 AND member = $2';
    const sums = (await rows<{ totals: Totals }>(tx, select, [date, member])).map(({ totals }) => totals);
    if (!sums.length) return void (await tx.delete(Worksheet, { date, member }));
    const { bookSource = null, bookDate = null } =
      isOvertaken && before ? before : { bookSource: book?.source, bookDate: book?.businessDate };
    const basis = { bookSource, bookDate, isReported: Boolean(results) };
    await tx.upsert(
      Worksheet,
      { date, member, phase, rules: JSON.stringify(this.rules), ...basis, totals: addUp(sums) },
      ['date', 'member'],
    );
  }

  private phaseOf(date: string): Phase {
    if (date < this.days.current()) return 'past';
    return this.days.isNear(date, this.days.dueTime('expiring-exercise'), 0) ? 'closed' : 'open';
  }

  /** A past day is a record, which later settings leave alone. */
  private behind(db: EntityManager, date: string, members: string[] | null) {
    return rows<{ member: string; isOutOfPhase: boolean }>(
      db,
      `SELECT member, bool_or(whole) AS "isOutOfPhase" FROM (
         SELECT member, false FROM worksheet_changes WHERE date = $1 UNION
         SELECT member, true FROM worksheets WHERE date = $1 AND (phase <> $3 OR phase <> 'past' AND rules <> $4)) AS behind (member, whole)
       WHERE $2::text[] IS NULL OR member = ANY($2) GROUP BY member ORDER BY member`,
      [date, members, this.phaseOf(date), JSON.stringify(this.rules)],
    );
  }

  /** A later expiry on which nothing is decided can raise no exception, so it waits until someone looks at it. */
  private async sweep(stopping: AbortSignal): Promise<void> {
    const due = await rows<{ date: string }>(
      this.db.manager,
      `SELECT date FROM worksheet_changes WHERE date <= $1 UNION
       SELECT date FROM worksheets WHERE phase <> 'past' AND (date <= $1 OR totals ->> 'positions' <> totals ->> 'undecided') ORDER BY 1`,
      [this.days.current()],
    );
    for (const { date } of due) {
      stopping.throwIfAborted();
      await this.current(date, null);
    }
    await this.watch.look(null);
  }
}

function partsOf(db: EntityManager, date: string, members: string[] | null): Promise<Worksheet[]> {
  return filter(db.createQueryBuilder(Worksheet, 'part'), { date })
    .andWhere('(CAST(:members AS text[]) IS NULL OR part.member = ANY(:members))', { members })
    .orderBy('part.member')
    .getMany();
}

async function groupsOfRoots(
  tx: Transaction,
  { member, book, rules, results }: Scope,
  only: string[] | null,
): Promise<string[][]> {
  const sizes = await rows<{ symbol: string; size: number }>(
    tx,
    `SELECT symbol, sum(size)::integer AS size FROM (
       SELECT symbol, count(*) FROM positions WHERE book_id = $1 AND expires_on = $2 AND ($4::text[] IS NULL OR symbol = ANY($4)) GROUP BY 1
       UNION ALL SELECT symbol, 1 FROM worksheet_roots WHERE date = $2 AND member = $3
       UNION ALL SELECT unnest($5::text[]) COLLATE "C", 1) AS roots (symbol, size)
     WHERE $4 IS NULL OR symbol = ANY($4) GROUP BY 1 ORDER BY 1`,
    [book?.id, rules.date, member, only, Array.from(results?.values() ?? [], ({ instrument }) => instrument.symbol)],
  );
  const groups: string[][] = [];
  let room = 0;
  for (const { symbol, size } of sizes) {
    if (size > room) {
      groups.push([]);
      room = AT_ONCE;
    }
    groups.at(-1)?.push(symbol);
    room -= size;
  }
  return groups;
}
