import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Caller } from '../../platform/http/caller.js';
import { filter, inMemory, keyset, Listing } from '../../platform/http/listing.js';
import { earliestArrival } from '../queue/queue.js';
import { DayMarks, StockLoanDay } from '../results/day.entity.js';
import { totalOf } from '../results/totals.js';
import type { DayQuery, HistoryQuery, MarkQuery, MarkTotalQuery } from './days.schemas.js';
import { arrange } from './marks.js';

/** What balancing left of each day. Nothing here reads a message. */
@Injectable()
export class Days {
  constructor(private readonly db: DataSource) {}

  list(caller: Caller, query: DayQuery) {
    const { businessDate, status } = query;
    const matches = filter(this.within(caller, query), { businessDate, status });
    const days = keyset(matches, query, { by: ['businessDate', 'member'], direction: 'DESC' });
    return new Listing(query, async (limit, cursor) => {
      const arrived = await earliestArrival(this.db.manager);
      const { items, nextCursor } = await days.page(limit, cursor);
      const isPending = (day: StockLoanDay) => isRequested(day) || mayChange(day.businessDate, arrived);
      return { items: items.map((day) => ({ ...day, pending: isPending(day) })), nextCursor };
    });
  }

  /** Pages by date, through one day's row for each, and adds the other members' to it. */
  history(caller: Caller, query: HistoryQuery) {
    const complete = this.complete(caller, query);
    const dates = complete.clone().distinctOn(['day.businessDate']);
    return keyset(dates, query, { by: ['businessDate'], direction: 'DESC' }).map(async (page) => {
      const businessDates = page.map(({ businessDate }) => businessDate);
      const days = page.length ? await filter(complete.clone(), { businessDate: businessDates }).getMany() : [];
      return businessDates.map((businessDate) => {
        const totals = days.flatMap((day) => (day.businessDate === businessDate && day.totals) || []);
        return { businessDate, members: totals.length, ...totalOf(totals) };
      });
    });
  }

  async marks(caller: Caller, query: MarkQuery) {
    const businessDate = await this.dateOf(caller, query);
    const all = caller.confine(this.db.createQueryBuilder(DayMarks, 'day'));
    const days = businessDate ? await filter(all, { businessDate, member: query.member }).getMany() : [];
    const lines = arrange(
      days.flatMap(({ marks }) => marks),
      query,
    );
    return inMemory(
      lines.map((line) => ({ businessDate, ...line })),
      query,
    );
  }

  async markTotal(caller: Caller, query: MarkTotalQuery) {
    const arrived = await earliestArrival(this.db.manager);
    const businessDate = await this.dateOf(caller, query);
    const days = businessDate ? await filter(this.within(caller, query), { businessDate }).getMany() : [];
    return {
      businessDate,
      members: days.flatMap(({ member, totals }) => (totals ? member : [])).sort(),
      pending: days.some(isRequested) || mayChange(businessDate, arrived),
      ...totalOf(days.flatMap(({ totals }) => totals ?? [])),
    };
  }

  private async dateOf(caller: Caller, query: MarkTotalQuery): Promise<string | null> {
    if (query.businessDate) return query.businessDate;
    const last = await this.complete(caller, query).orderBy('day.businessDate', 'DESC').limit(1).getOne();
    return last?.businessDate ?? null;
  }

  private complete(caller: Caller, query: Partial<HistoryQuery>) {
    return this.within(caller, query).andWhere(`day.status <> 'provisional'`);
  }

  private within(caller: Caller, { member, from, through }: Partial<HistoryQuery>) {
    const days = filter(caller.confine(this.db.createQueryBuilder(StockLoanDay, 'day')), { member });
    if (from) days.andWhere('day.businessDate >= :from', { from });
    if (through) days.andWhere('day.businessDate <= :through', { through });
    return days;
  }
}

const isRequested = ({ completed, requested }: StockLoanDay) => completed !== requested;

const mayChange = (date: string | null, arrived: string | undefined) =>
  arrived !== undefined && (date === null || arrived <= date);
