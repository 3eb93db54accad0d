import type { DataSource } from 'typeorm';
import { Calendar } from '#libs/base/calendar';
import {
  cusipsToTrace,
  type Day,
  markTotals,
  reconcileDay,
  unmatchedReclaims,
  type Window,
  windowDates,
} from '#libs/occ/reconcile';
import { Ledger } from '../ledger/ledger.js';
import type { Request } from '../queue/queue.js';
import { checksPrices, optionsFor } from '../queue/rules.js';
import { breakRows } from '../results/break-rows.js';
import type { Outcome } from '../results/results.service.js';

const NONE = new Set<string>();

/** Undefined for a day of which nothing is held any longer. */
export async function balanceDay(db: DataSource, request: Request): Promise<Outcome | undefined> {
  const read = await Ledger.read(db, request.member, (ledger) => readDay(ledger, request));
  if (!read) return undefined;
  const { window, history, ...facts } = read;
  const options = optionsFor(request.member, request.rules.stockLoan);
  const { status, gaps, breaks, notChecked } = reconcileDay(window, history, options);
  return {
    ...facts,
    status,
    gaps,
    notChecked,
    breaks: breakRows(breaks),
    hasOrphans: breaks.some(({ kind }) => kind === 'orphan-reclaim'),
    booksCompared: Boolean(window.day.books),
    marks: window.day.positions ? markTotals(window.day, options) : [],
  };
}

async function readDay(ledger: Ledger, { businessDate, rules }: Request) {
  const holding = ledger.held.find((held) => held.businessDate === businessDate);
  if (!holding) return undefined;
  const dates = { calendar: new Calendar(rules.calendar), held: ledger.held };
  const day: Day = {
    ...(await ledger.adjusted(businessDate)),
    positions: await ledger.positions(businessDate),
    trades: await ledger.trades(businessDate),
    messageCount: await ledger.messageCount(businessDate),
  };
  if (day.positions) {
    day.eligible = await ledger.eligible(businessDate);
    day.books = await ledger.books(businessDate);
    if (checksPrices(rules.stockLoan)) day.closes = await ledger.closes(businessDate);
  }

  const reclaims = unmatchedReclaims(day);
  const originals = await ledger.originals(
    reclaims.map(({ tradeId }) => tradeId),
    businessDate,
  );
  const reclaimed = [...reclaims.map(({ tradeDate }) => tradeDate), ...originals.map((trade) => trade.businessDate)];
  return {
    window: await readWindow(ledger, day, windowDates(businessDate, dates)),
    history: { ...dates, originals: new Set(originals.map(({ tradeId }) => tradeId)) },
    reclaimedDates: [...new Set(reclaimed)],
    trades: holding.trades,
  };
}

/** A provisional day needs to know only whether the day before has positions. */
async function readWindow(ledger: Ledger, day: Day, dates: ReturnType<typeof windowDates>): Promise<Window> {
  const previous = await ledger.adjusted(dates.previous);
  const earlier = await ledger.adjusted(dates.earlier);
  previous.positions = await ledger.positions(dates.previous, day.positions ? {} : { cusips: NONE });
  const traced = { cusips: day.positions ? cusipsToTrace({ day, previous, earlier }) : NONE };
  previous.trades = await ledger.trades(dates.previous, traced);
  earlier.positions = await ledger.positions(dates.earlier, traced);
  return { day, previous, earlier };
}
