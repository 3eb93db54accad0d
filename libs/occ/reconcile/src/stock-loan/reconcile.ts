import { Calendar } from '#libs/base/calendar';
import { compareText } from '#libs/base/collections';
import { balance } from './balance.js';
import { type Break, type Difference, toBreak } from './breaks.js';
import { checkBooks } from './check-books.js';
import { checkMarks } from './check-marks.js';
import { checkQuantities } from './check-quantities.js';
import { checkSecurities } from './check-securities.js';
import { checkMessageCount, checkReclaims } from './check-trades.js';
import { checkValues } from './check-values.js';
import type { Day, Window } from './day.js';
import { type Gap, missingAdjustments, missingPositions, missingTrades } from './gaps.js';
import { heldDays, type History, windowDates } from './history.js';
import { notChecked, type OptionalCheck } from './not-checked.js';
import { noteOffsets } from './offsets.js';
import { type Rules, rulesOf, type StockLoanOptions } from './settings.js';

export const DAY_STATUSES = ['provisional', 'balanced', 'unbalanced'] as const;

export interface DayResult {
  businessDate: string;
  /** A day is provisional until its positions are in: only its messages are checked. */
  status: (typeof DAY_STATUSES)[number];
  /** In order of key. */
  breaks: Break[];
  /** Those that this day brings to light; missing positions are an earlier day's. */
  gaps: Gap[];
  /** What `balanced` does not vouch for. Empty while it is provisional. */
  notChecked: OptionalCheck[];
}

type Exceptions = Pick<DayResult, 'breaks' | 'gaps'>;

const byKey = (a: Break, b: Break) => compareText(a.key, b.key);

export function reconcileDay(window: Window, history: History, options: StockLoanOptions): DayResult {
  const rules = rulesOf(options);
  const { day } = window;
  const { businessDate } = day;
  const tradeDays = new Set(history.held.filter((held) => held.hasTrades).map((held) => held.businessDate));
  const ofMessages = [...checkMessageCount(day), ...checkReclaims(day, history.originals, tradeDays)];
  const ofPositions = day.positions ? checkPositions(window, rules) : { breaks: [], gaps: [] };
  const breaks = [...ofMessages.map((found) => toBreak(rules.member, businessDate, found)), ...ofPositions.breaks];
  const gaps = [...missingPositions(rules.member, window, history), ...ofPositions.gaps];
  const verdict = breaks.length || gaps.length ? 'unbalanced' : 'balanced';
  return {
    businessDate,
    status: day.positions ? verdict : 'provisional',
    breaks: breaks.sort(byKey),
    gaps,
    notChecked: day.positions ? notChecked(window, rules) : [],
  };
}

function checkPositions(window: Window, rules: Rules): Exceptions {
  const { day } = window;
  const { member } = rules;
  const breaksOf = (found: Difference[]) => found.map((each) => toBreak(member, day.businessDate, each)).sort(byKey);
  const balanced = balance(window, rules);
  const { sheet } = balanced;

  const inShares = noteOffsets(breaksOf(checkQuantities(sheet, window)));
  const noTrades = missingTrades(member, day, inShares);
  const withTrades = inShares.filter((item) => !noTrades?.explains(item));
  const noAdjustments = missingAdjustments(member, window, sheet, withTrades);
  return {
    breaks: [
      ...withTrades.filter((item) => !noAdjustments?.explains(item)),
      ...breaksOf(checkValues(sheet, window, rules)),
      ...breaksOf(noTrades ? [] : checkMarks(balanced, rules)),
      ...breaksOf(checkSecurities(sheet, day, rules)),
      ...noteOffsets(breaksOf(day.books ? checkBooks(sheet, day.books, rules) : [])),
    ],
    gaps: [...(noTrades?.gaps ?? []), ...(noAdjustments?.gaps ?? [])],
  };
}

/** A day's window, from a history that is held in memory in date order. */
function windowOf(businessDate: string, days: readonly Day[], history: History): Window {
  const { previous, earlier } = windowDates(businessDate, history);
  const on = (date: string) => days.find((day) => day.businessDate === date) ?? { businessDate: date };
  return { day: on(businessDate), previous: on(previous), earlier: on(earlier) };
}

/** Balances a whole history, given in any order. */
export function reconcileDays(
  given: readonly Day[],
  options: StockLoanOptions,
  calendar = new Calendar(),
): DayResult[] {
  const days = given.toSorted((a, b) => compareText(a.businessDate, b.businessDate));
  const history = { calendar, held: heldDays(days), originals: new Set<string>() };
  return history.held.map(({ businessDate }) => {
    const window = windowOf(businessDate, days, history);
    const result = reconcileDay(window, history, options);
    for (const trade of window.day.trades ?? [])
      if (!trade.isReclaim && trade.tradeId) history.originals.add(trade.tradeId);
    return result;
  });
}
