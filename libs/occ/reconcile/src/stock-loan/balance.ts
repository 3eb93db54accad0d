import { bestFit, type Fit } from './best-fit.js';
import { type Day, DIRECTIONS, type PositionId, positionKey, type Window } from './day.js';
import { type Leg, legsOf, mayBeSpinOff, type Placement, post, type Slot } from './legs.js';
import type { Rules, Timing } from './settings.js';
import { Sheet } from './sheet.js';

/** A day's sheet with its adjustments posted. */
export interface Balance {
  sheet: Sheet;
  placements: Placement[];
}

/** In order of preference: an adjustment that nothing shows yet is still to come. */
const SLOTS: [Timing, Slot][] = [
  ['night-after', 'later'],
  ['night-before', 'overnight'],
  ['during', 'during'],
];

/**
 * Finds when a day's own adjustments took effect. It looks no further back than the day before, so balancing this day
 * and balancing the next get the same answer from it: that is why an adjustment explains a difference only once.
 */
export function timeAdjustments(sheet: Sheet, day: Day, previous: Day, rules: Rules): Fit[] {
  const ownSlots = SLOTS.filter(([timing]) => rules.timings.includes(timing)).map(([, slot]) => slot);
  const carriedSlots: Slot[] = rules.timings.includes('night-after') ? ['earlier', 'overnight'] : ['earlier'];
  const legs = [...legsOf(previous, sheet), ...legsOf(day, sheet)];
  const slotsOf = (leg: Leg) => (leg.businessDate === day.businessDate ? ownSlots : carriedSlots);
  return bestFit(sheet, legs, slotsOf, rules.tolerance);
}

export function balance(window: Window, rules: Rules): Balance {
  const { day, previous } = window;
  const sheet = new Sheet(day, previous.positions);
  const yesterday = traceBack(window, tracedCusips(window, sheet), rules);
  const slots = new Map<string, Slot[]>();
  const name = (leg: Leg) => `${leg.businessDate}/${leg.adjustment.reportId}/${leg.direction}`;
  for (const fit of timeAdjustments(sheet, day, previous, rules)) slots.set(name(fit.leg), [fit.slot]);
  for (const fit of yesterday.fits) slots.set(name(fit.leg), slotsLeft(fit, yesterday.sheet, window, rules));

  const legs = [...legsOf(previous, sheet), ...legsOf(day, sheet)];
  const placements = bestFit(sheet, legs, (leg) => slots.get(name(leg))!, rules.tolerance);
  for (const placement of placements) post(placement);
  restoreUnreported(sheet, yesterday.sheet);
  return { sheet, placements };
}

/**
 * The few securities whose older history bears on a day. For the others, a window needs neither the previous day's
 * trades nor the earlier day's positions; nor does this function.
 */
export function cusipsToTrace(window: Window): Set<string> {
  return tracedCusips(window, new Sheet(window.day, window.previous.positions));
}

export const adjustedCusips = (...days: Day[]): Set<string> =>
  new Set(days.flatMap(({ adjustments = [] }) => adjustments).flatMap(({ cusip, newCusip }) => [cusip, newCusip]));

function tracedCusips({ previous, earlier }: Window, sheet: Sheet): Set<string> {
  const cusips = adjustedCusips(previous, earlier);
  if (!sheet.hasOpening) return cusips;
  for (const { id, previous, loan, borrow } of sheet.lines.values()) {
    if (previous) continue;
    if ([loan, borrow].some(({ start, traded, end }) => start || traded !== end)) cusips.add(id.cusip);
  }
  return cusips;
}

/** Balances the previous day in those securities alone. */
function traceBack({ previous, earlier }: Window, cusips: Set<string>, rules: Rules): { sheet: Sheet; fits: Fit[] } {
  const traced = <T extends PositionId>(items?: readonly T[]) => items?.filter(({ cusip }) => cusips.has(cusip));
  const day = { ...previous, positions: traced(previous.positions), trades: traced(previous.trades) };
  const sheet = new Sheet(day, traced(earlier.positions));
  const fits = timeAdjustments(sheet, day, earlier, rules);
  for (const fit of fits) post(fit);
  return { sheet, fits: fits.filter(({ leg }) => leg.businessDate === previous.businessDate) };
}

/** What one of yesterday's adjustments can still explain. Where yesterday's reports leave doubt, today's decide. */
function slotsLeft(fit: Fit, yesterday: Sheet, { previous }: Window, { timings, tolerance }: Rules): Slot[] {
  const either: Slot[] = ['earlier', 'overnight'];
  if (!timings.includes('night-after')) return ['earlier'];
  if (timings.length === 1) return ['overnight'];
  if (!previous.trades && !fit.isConsistent) return either;
  if (fit.slot === 'during' || (fit.slot === 'overnight' && yesterday.hasOpening)) return ['earlier'];

  // Spun-off shares leave no trace on the old position, and may have been returned on their first day.
  const { from, to, direction, before, after } = fit.leg;
  const leavesNoTrace = from !== to && (!before || mayBeSpinOff(fit.leg, tolerance));
  if (leavesNoTrace && !(yesterday.hasOpening && previous.trades)) return either;
  if (yesterday.hasOpening) return fit.balances ? ['overnight'] : either;

  // Yesterday's night is unknown, so only the quantities show whether the adjustment had been made.
  const looksMade = from === to && to[direction].start === after;
  const looksDue = from[direction].end === before;
  if (looksMade === looksDue || !fit.isAlone) return either;
  return looksMade ? ['earlier'] : ['overnight'];
}

/** A position that had no report yesterday, and broke for that, does not break again for coming back. */
function restoreUnreported(sheet: Sheet, yesterday: Sheet): void {
  for (const missed of yesterday.lines.values()) {
    const line = missed.reports.length ? undefined : sheet.lines.get(positionKey(missed.id));
    if (!line) continue;
    for (const direction of DIRECTIONS) {
      const excess = line.reports.length
        ? sheet.nightDifference(line, direction)
        : sheet.dayDifference(line, direction);
      const left = yesterday.expectedEnd(missed, direction);
      if (left <= 0 || excess <= 0) continue;
      // With no opening yesterday, what it left is only a floor.
      line[direction].opening = yesterday.hasOpening ? left : Math.max(left, excess);
    }
  }
}
