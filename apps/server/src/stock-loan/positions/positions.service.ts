import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { adjustedCusips, type Day, rollForward, type RollStep, windowDates } from '#libs/occ/reconcile';
import { DdsMessage } from '../../inbound/dds/dds-message.entity.js';
import { identityOf } from '../../inbound/dds/rows.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import type { Caller } from '../../platform/http/caller.js';
import {
  badCursor,
  decodeCursor,
  encodeCursor,
  filter,
  inMemory,
  Listing,
  type Page,
} from '../../platform/http/listing.js';
import { found } from '../../platform/http/problem.js';
import { Ledger } from '../ledger/ledger.js';
import { FirmMembers } from '../ledger/members.service.js';
import { StockLoanSettings } from '../ledger/stock-loan.settings.js';
import { optionsFor } from '../queue/rules.js';
import { comparePlaces, intraday, placeOf } from './intraday.js';
import type { IntradayQuery, IntradayView, RollForwardQuery } from './positions.schemas.js';

/** Positions worked out from the messages when asked for, so they never wait for balancing. */
@Injectable()
export class Positions {
  constructor(
    private readonly db: DataSource,
    private readonly members: FirmMembers,
    private readonly days: BusinessDays,
    private readonly settings: StockLoanSettings,
  ) {}

  async intraday(caller: Caller, query: IntradayQuery): Promise<Listing<IntradayView>> {
    const member = await this.members.choose(caller, query.member);
    if (!member) return inMemory([], query);
    return new Listing(query, (limit, cursor) =>
      Ledger.read(this.db, member, (ledger) => this.intradayPage(ledger, query, limit, placeAfter(cursor))),
    );
  }

  async rollForward(caller: Caller, query: RollForwardQuery) {
    const member = found(await this.members.choose(caller, query.member), 'stock-loan ledger yet');
    const window = await Ledger.read(this.db, member, (ledger) => this.windowOf(ledger, query));
    const steps = rollForward(window, query, query.direction, optionsFor(member, this.settings.stockLoan));
    const isKnown = steps.some(({ sources }) => sources.length);
    const what = `message about that position on ${query.businessDate} or the business day before`;
    return inMemory(found(isKnown ? steps : undefined, what), query).map((page) => this.withMessages(member, page));
  }

  private async intradayPage(
    ledger: Ledger,
    { cusip, counterparty }: IntradayQuery,
    limit: number,
    after: [string, string],
  ): Promise<Page<IntradayView>> {
    const options = optionsFor(ledger.member, this.settings.stockLoan);
    const isNext = (position: IntradayView) => comparePlaces(placeOf(position), after) > 0;
    let items: IntradayView[] = [];
    for await (const positions of intraday(ledger, this.days.calendar, options, {
      from: after[0],
      limit,
      cusip,
      counterparty,
    })) {
      items = items.concat(positions.filter(isNext));
      if (items.length > limit)
        return { items: items.slice(0, limit), nextCursor: encodeCursor(placeOf(items[limit - 1]!)) };
    }
    return { items, nextCursor: null };
  }

  /** Narrowed to the security, and the adjusted ones that may bear on it. */
  private async windowOf(ledger: Ledger, { businessDate, cusip }: RollForwardQuery) {
    const dates = windowDates(businessDate, { calendar: this.days.calendar, held: ledger.held });
    const day = await ledger.adjusted(businessDate);
    const previous = await ledger.adjusted(dates.previous);
    const earlier = await ledger.adjusted(dates.earlier);
    const adjusted = adjustedCusips(day, previous, earlier);
    const cusips = adjusted.has(cusip) ? adjusted : new Set([cusip]);
    const filled = async (each: Day): Promise<Day> => ({
      ...each,
      positions: await ledger.positions(each.businessDate, { cusips }),
      trades: await ledger.trades(each.businessDate, { cusips }),
    });
    return { day: await filled(day), previous: await filled(previous), earlier: await filled(earlier) };
  }

  private async withMessages(member: string, steps: RollStep[]) {
    const nameOf = ({ type, businessDate, reportId }: RollStep['sources'][number]) =>
      identityOf(type, businessDate, reportId);
    const identity = steps.flatMap(({ sources }) => sources.map(nameOf));
    const all = this.db.createQueryBuilder(DdsMessage, 'message').addSelect('message.raw');
    const current = identity.length ? await filter(all, { identity, status: 'current' }).getMany() : [];
    const messages = new Map(
      current.filter(({ members }) => members.includes(member)).map((each) => [each.identity, each]),
    );
    return steps.map((step) => ({
      ...step,
      sources: step.sources.flatMap((source) => {
        const message = messages.get(nameOf(source));
        return message ? { ...message, ...source } : [];
      }),
    }));
  }
}

function placeAfter(cursor: string | undefined): [string, string] {
  const [cusip = '', rest = ''] = cursor ? decodeCursor(cursor, 2).map(String) : [];
  if (cusip.includes('\0')) throw badCursor();
  return [cusip, rest];
}
