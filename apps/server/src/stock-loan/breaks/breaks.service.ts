import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { chicagoDate } from '#libs/base/calendar';
import { Clock } from '../../platform/calendar/clock.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { conflict, found } from '../../platform/http/problem.js';
import { JournalEntry } from '../../platform/journal/journal-entry.entity.js';
import { changeResults } from '../queue/queue.js';
import { explainBreaks } from '../results/break-rows.js';
import { BREAK, StockLoanBreak } from '../results/break.entity.js';
import { Results } from '../results/results.service.js';
import type { BreakQuery, BreakView, Seen } from './breaks.schemas.js';

const DAY_MS = 86_400_000;

/** The end-of-day message counts the trades of every member. */
const WITHOUT_FIRM_COUNTS = {
  expected: null,
  actual: null,
  message: "OCC's end-of-day count differs from the trades received for the whole firm, so some may be missing.",
};

@Injectable()
export class Breaks {
  constructor(
    private readonly db: DataSource,
    private readonly results: Results,
    private readonly clock: Clock,
  ) {}

  list(caller: Caller, query: BreakQuery) {
    const { status, kind, member, businessDate, cusip, counterparty, order } = query;
    const matches = filter(this.visibleTo(caller), { status, kind, member, businessDate, cusip, counterparty });
    return keyset(matches, query, { by: ['businessDate', 'id'], direction: order === 'newest' ? 'DESC' : 'ASC' }).map(
      (breaks) => breaks.map((stored) => this.view(caller, stored)),
    );
  }

  async get(caller: Caller, id: string) {
    const stored = found(await filter(this.visibleTo(caller), { id }).getOne(), `break ${id}`);
    const where = { subject: BREAK, subjectId: id };
    return {
      ...this.view(caller, stored),
      timeline: await this.db.manager.find(JournalEntry, { where, order: { id: 'ASC' } }),
    };
  }

  /** All of them or none. A new explanation takes the place of an earlier one. */
  explain(caller: Caller, seen: Seen[], reason: string): Promise<number> {
    return changeResults(this.db, async (tx) => {
      const ids = seen.map(({ id }) => id);
      const breaks = await filter(this.visibleTo(caller, tx), { id: ids }).getMany();
      const byId = new Map(breaks.map((stored) => [stored.id, stored]));
      for (const each of seen) requireAsSeen(this.view(caller, found(byId.get(each.id), `break ${each.id}`)), each);

      await explainBreaks(tx, ids, caller.name, reason, this.clock.now());
      const days = new Map(breaks.map((stored) => [`${stored.businessDate}/${stored.member}`, stored]));
      for (const day of days.values()) await this.results.recount(tx, day, caller.name);
      return breaks.length;
    });
  }

  private visibleTo(caller: Caller, db = this.db.manager) {
    return caller.confine(db.createQueryBuilder(StockLoanBreak, 'break'));
  }

  private view(caller: Caller, { detail, ...stored }: StockLoanBreak): BreakView {
    const until = chicagoDate(stored.clearedAt ?? this.clock.now());
    const ageDays = Math.max(0, (Date.parse(until) - Date.parse(stored.businessDate)) / DAY_MS);
    const hidesCounts = stored.kind === 'message-count' && !caller.sees(null);
    return { ...detail, ...stored, ageDays, ...(hidesCounts && WITHOUT_FIRM_COUNTS) };
  }
}

function requireAsSeen({ id, status, expected, actual }: BreakView, seen: Seen): void {
  if (status === 'cleared') throw conflict(`Break ${id} has been cleared by later data.`);
  if ((seen.expected ?? expected) !== expected || (seen.actual ?? actual) !== actual)
    throw conflict(`Break ${id} has other figures than those given. Look at it again.`);
}
