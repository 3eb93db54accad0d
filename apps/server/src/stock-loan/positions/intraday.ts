import type { Calendar } from '#libs/base/calendar';
import { compareText } from '#libs/base/collections';
import { adjustedCusips, type Day, intradayPositions, type StockLoanOptions, windowDates } from '#libs/occ/reconcile';
import type { Ledger } from '../ledger/ledger.js';
import type { IntradayView } from './positions.schemas.js';

const MOST_MESSAGES_AT_ONCE = 5000;

interface Wanted {
  /** The first CUSIP. */
  from: string;
  /** About how many positions will do. */
  limit: number;
  cusip?: string;
  counterparty?: string;
}

/** A position's place in the list. */
export const placeOf = ({ cusip, account, counterparty, direction }: IntradayView): [string, string] => [
  cusip,
  `${account.type}/${account.subAccount ?? ''}/${counterparty}/${direction}`,
];

export const comparePlaces = (a: [string, string], b: [string, string]): number =>
  compareText(a[0], b[0]) || compareText(a[1], b[1]);

/** The positions now, in order, a few securities at a time: a page costs the same however large the book is. */
export async function* intraday(
  ledger: Ledger,
  calendar: Calendar,
  options: StockLoanOptions,
  { from, limit, cusip: only, counterparty }: Wanted,
): AsyncGenerator<IntradayView[]> {
  const base = await baseOf(ledger, calendar);
  if (!base) return;
  const tradeDates = base.since.map(({ businessDate }) => businessDate);
  const positionsIn = async (cusips: string[], isWanted: (cusip: string) => boolean) =>
    (await rollOn(ledger, base, { cusips, counterparty }, options))
      .filter((position) => isWanted(position.cusip) && (!counterparty || position.counterparty === counterparty))
      .sort((a, b) => comparePlaces(placeOf(a), placeOf(b)));
  if (only) {
    yield positionsIn([only], (cusip) => cusip === only);
    return;
  }

  let atOnce = 3 * limit;
  for (let first: string | undefined = from; first !== undefined;) {
    const cusips = await ledger.cusipsFrom(first, base.day.businessDate, tradeDates, atOnce);
    // No CUSIP holds a control character, so this comes next after the last one.
    const next = cusips.length < atOnce ? undefined : `${cusips.at(-1)}\u0001`;
    const start = first;
    yield positionsIn(cusips, (cusip) => cusip >= start && (!next || cusip < next));
    first = next;
    atOnce = Math.min(4 * atOnce, MOST_MESSAGES_AT_ONCE);
  }
}

/** The last day with positions and the days around it, with their adjustments alone. */
interface Base {
  previous: Day;
  day: Day;
  since: Day[];
}

async function baseOf(ledger: Ledger, calendar: Calendar): Promise<Base | undefined> {
  const own = ledger.holdings.filter((each) => each.hasPositions || each.hasTrades || each.hasAdjustments);
  if (!own[0]) return undefined;
  const last = own.findLast(({ hasPositions }) => hasPositions)?.businessDate ?? calendar.previous(own[0].businessDate);
  const since: Day[] = [];
  for (const { businessDate } of own) if (businessDate > last) since.push(await ledger.adjusted(businessDate));
  const { previous } = windowDates(last, { calendar, held: ledger.held });
  return { previous: await ledger.adjusted(previous), day: await ledger.adjusted(last), since };
}

/** Right for the securities given and for the adjusted ones, which are always read since each may bear on another. */
async function rollOn(
  ledger: Ledger,
  base: Base,
  { cusips, counterparty }: { cusips: string[]; counterparty?: string },
  options: StockLoanOptions,
): Promise<IntradayView[]> {
  const adjusted = { cusips: adjustedCusips(base.previous, base.day, ...base.since), counterparty };
  const wanted = { cusips: new Set([...cusips, ...adjusted.cusips]), counterparty };
  const previous = { ...base.previous, positions: await ledger.positions(base.previous.businessDate, adjusted) };
  const day = {
    ...base.day,
    positions: await ledger.positions(base.day.businessDate, wanted),
    trades: await ledger.trades(base.day.businessDate, adjusted),
  };
  const since: Day[] = [];
  for (const each of base.since) since.push({ ...each, trades: await ledger.trades(each.businessDate, wanted) });
  const reportedOn = day.positions ? day.businessDate : null;
  return intradayPositions({ day, previous }, since, options).map((position) => ({ ...position, reportedOn }));
}
