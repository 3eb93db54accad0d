import { compareText } from '#libs/base/collections';
import { balance } from './balance.js';
import { type Direction, type PositionId, positionKey, signOf, type Window } from './day.js';
import { isLikelySpinOff, type Placement, type Slot } from './legs.js';
import { rulesOf, type StockLoanOptions } from './settings.js';
import type { Line } from './sheet.js';

/** A DDS message, by its identity. */
export interface Source {
  type: 'stock-loan-position' | 'stock-loan-trade' | 'stock-loan-adjustment';
  businessDate: string;
  reportId: string;
}

export const ROLL_STEPS = ['previous-end', 'adjustment', 'start', 'new-loan', 'return', 'reclaim', 'end'] as const;

export interface RollStep {
  step: (typeof ROLL_STEPS)[number];
  /** For `start` and `end`, the part of OCC's figure that the steps before do not explain. */
  change: number;
  /** The shares after this step. */
  quantity: number;
  tradeId?: string;
  /** None for the end of a position that OCC does not report. */
  sources: Source[];
}

/**
 * One position's way through one day, step by step. The window need hold only that account and counterparty.
 * A provisional day has no `start` or `end`.
 */
export function rollForward(
  window: Window,
  id: PositionId,
  direction: Direction,
  options: StockLoanOptions,
): RollStep[] {
  const { day, previous } = window;
  const { sheet, placements: fitted } = balance(window, rulesOf(options));
  const placements = day.positions ? fitted : fitted.map((placement) => presumed(placement, day.businessDate));
  const line = sheet.line(id);
  const { opening, start, end } = line[direction];
  const own = <T extends PositionId & { reportId: string }>(items: readonly T[] = []) =>
    items.filter((item) => positionKey(item) === positionKey(id)).sort((a, b) => compareText(a.reportId, b.reportId));
  const reportsOf = ({ businessDate, positions }: Window['previous']): Source[] =>
    own(positions).map(({ reportId }) => ({ type: 'stock-loan-position', businessDate, reportId }));

  const steps: RollStep[] = [];
  const move = (step: RollStep['step'], change: number, sources: Source[], more?: { tradeId?: string }) =>
    steps.push({ step, change, quantity: (steps.at(-1)?.quantity ?? 0) + change, ...more, sources });
  const state = (step: RollStep['step'], quantity: number, sources: Source[]) =>
    steps.push({ step, change: quantity - (steps.at(-1)?.quantity ?? quantity), quantity, sources });
  const adjust = (slot: Slot) => {
    for (const placement of placements.filter((each) => each.slot === slot && touches(each, line, direction))) {
      const { businessDate, adjustment } = placement.leg;
      const source: Source = { type: 'stock-loan-adjustment', businessDate, reportId: adjustment.reportId };
      move('adjustment', changeIn(line, placement), [source]);
    }
  };

  if (sheet.hasOpening) {
    state('previous-end', opening, reportsOf(previous));
    adjust('overnight');
  }
  if (line.reports.length) state('start', start, reportsOf(day));
  for (const trade of own(day.trades).filter((each) => each.direction === direction)) {
    const { reportId, tradeId, isReturn, isReclaim } = trade;
    const source: Source = { type: 'stock-loan-trade', businessDate: day.businessDate, reportId };
    const booked = isReturn ? 'return' : 'new-loan';
    move(isReclaim ? 'reclaim' : booked, signOf(trade) * trade.quantity, [source], { tradeId });
  }
  adjust('during');
  if (day.positions) state('end', end, reportsOf(day));
  return steps;
}

/** A provisional day has no report to fit its adjustments to. */
const presumed = ({ leg, slot }: Placement, businessDate: string): Placement => ({
  leg,
  slot: leg.businessDate === businessDate ? 'during' : slot,
  keepsOld: isLikelySpinOff(leg),
});

const touches = ({ leg }: Placement, line: Line, direction: Direction) =>
  leg.direction === direction && (leg.from === line || leg.to === line);

const changeIn = (line: Line, { leg, keepsOld }: Placement) =>
  (leg.to === line ? leg.after : 0) - (leg.from === line && !keepsOld ? leg.before : 0);
