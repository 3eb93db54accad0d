import { groupBy } from '#libs/base/collections';
import { type Amounts, calculatedMarks, combined, less, NOTHING, reported, soleDirection } from './amounts.js';
import type { Balance } from './balance.js';
import { type Difference, positionName } from './breaks.js';
import { type Placement, valueAfter, valueBefore } from './legs.js';
import { agree, magnitude, toDecimal } from './money.js';
import type { Rules } from './settings.js';
import type { Line } from './sheet.js';

/** `mark`. One cannot be right while the shares are wrong: that is a single break, in the shares. */
export function checkMarks({ sheet, placements }: Balance, rules: Rules): Difference[] {
  const during = placements.filter(({ slot }) => slot === 'during');
  const [into, outOf] = [groupBy(during, ({ leg }) => leg.to), groupBy(during, ({ leg }) => leg.from)];
  const differences: Difference[] = [];
  for (const line of sheet.lines.values()) {
    if (!line.reports.length || sheet.dayDifference(line, 'loan') || sheet.dayDifference(line, 'borrow')) continue;
    const difference = mark(line, { into: into.get(line), outOf: outOf.get(line) }, rules);
    if (difference) differences.push(difference);
  }
  return differences;
}

/** The adjustments that moved a position's shares during the day. */
interface Transfers {
  into?: Placement[];
  outOf?: Placement[];
}

function mark(line: Line, transfers: Transfers, rules: Rules): Difference | undefined {
  const actual = reported(line, 'mark');
  const calculated = calculatedMarks(line, rules);
  const fits = (marks: Amounts) => agree(combined(marks, actual, rules), actual, rules.tolerance);
  if (fits(calculated) || followsFromReportedValues(line, fits, rules)) return undefined;
  // Value that an adjustment brings in or takes out during the day may be left out, at its new worth or its old.
  if ([valueAfter, valueBefore].some((brought) => fits(less(calculated, transferred(transfers, brought)))))
    return undefined;
  const expected = toDecimal(combined(calculated, actual, rules));
  const formula = rules.markFormula === 'net-of-trades' ? "change in value less the day's trades" : 'change in value';
  return {
    kind: 'mark',
    position: line.id,
    direction: soleDirection(line),
    measure: 'mark',
    expected,
    actual: toDecimal(actual),
    message:
      `OCC marks ${positionName(line.id, soleDirection(line))} by ${toDecimal(actual)}, but the ${formula} is ${expected}. ` +
      "Check the trades' settlement values, and raise it with OCC before the mark settles.",
  };
}

/** A mark that follows from a wrong value adds nothing to that value's break. */
function followsFromReportedValues(line: Line, fits: (marks: Amounts) => boolean, rules: Rules): boolean {
  const direction = soleDirection(line);
  if (!direction) return false;
  const change = magnitude(reported(line, 'endValue')) - magnitude(reported(line, 'startValue'));
  const settled = rules.markFormula === 'net-of-trades' ? line[direction].settled : 0n;
  return fits({ ...NOTHING, [direction]: change - settled });
}

function transferred({ into = [], outOf = [] }: Transfers, brought: typeof valueAfter): Amounts {
  const amounts = { ...NOTHING };
  for (const { leg } of into) amounts[leg.direction] += brought(leg);
  for (const { leg, keepsOld } of outOf) if (!keepsOld) amounts[leg.direction] -= valueBefore(leg);
  return amounts;
}
