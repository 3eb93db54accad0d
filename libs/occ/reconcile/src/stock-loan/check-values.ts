import { combined, endValue, priorPriceOf, reported, soleDirection, startValue, valued } from './amounts.js';
import { adjustedCusips } from './balance.js';
import { type Difference, positionName } from './breaks.js';
import type { Window } from './day.js';
import { agree, money, toDecimal } from './money.js';
import type { Rules } from './settings.js';
import type { Line, Sheet } from './sheet.js';

/** `contract-value`, and the `carry-over` of value. */
export function checkValues(sheet: Sheet, { day, previous }: Window, rules: Rules): Difference[] {
  const adjusted = adjustedCusips(previous, day);
  const differences: Difference[] = [];
  for (const line of sheet.lines.values()) {
    if (!line.reports.length) continue;
    const carriesShares = !sheet.nightDifference(line, 'loan') && !sheet.nightDifference(line, 'borrow');
    const found = [
      contractValue(line, 'start', rules),
      contractValue(line, 'end', rules),
      carriesShares && !adjusted.has(line.id.cusip) && carriedValue(line, previous.businessDate, rules),
    ];
    for (const difference of found) if (difference) differences.push(difference);
  }
  return differences;
}

function contractValue(line: Line, when: 'start' | 'end', rules: Rules): Difference | undefined {
  let [expected, actual] = [0n, 0n];
  for (const report of line.reports) {
    const stated = money(when === 'start' ? report.startValue : report.endValue);
    expected += combined(when === 'start' ? startValue(report) : endValue(report), stated, rules);
    actual += stated;
  }
  if (agree(expected, actual, rules.tolerance)) return undefined;
  const shares = line.loan[when] + line.borrow[when];
  const prices = new Set(
    line.reports.map((report) => (when === 'start' ? toDecimal(priorPriceOf(report)) : report.price)).sort(),
  );
  return {
    kind: 'contract-value',
    position: line.id,
    direction: soleDirection(line),
    measure: `${when}-value`,
    expected: toDecimal(expected),
    actual: toDecimal(actual),
    message:
      `OCC values ${positionName(line.id, soleDirection(line))} at ${toDecimal(actual)} at the ${when} of the day, but ` +
      `${shares} shares at ${[...prices].join(' and ')} make ${toDecimal(expected)}. Ask OCC which figure is right.`,
  };
}

/** A prior price that is not the last mark moves money that no mark accounts for. */
function carriedValue(line: Line, previousDate: string, rules: Rules): Difference | undefined {
  const { previous, reports } = line;
  if (!previous || reports.some((report) => report.priorPrice === previous.price)) return undefined;
  const actual = reported(line, 'startValue');
  const expected = combined(valued(line.loan.opening, line.borrow.opening, money(previous.price)), actual, rules);
  if (agree(expected, actual, rules.tolerance) || agree(money(previous.endValue), actual, rules.tolerance))
    return undefined;
  return {
    kind: 'carry-over',
    position: line.id,
    direction: soleDirection(line),
    measure: 'start-value',
    expected: toDecimal(expected),
    actual: toDecimal(actual),
    message:
      `OCC starts ${positionName(line.id, soleDirection(line))} at a value of ${toDecimal(actual)}, but it ended ` +
      `${previousDate} marked at ${previous.price}, which makes ${toDecimal(expected)}. Ask OCC why the price changed overnight.`,
  };
}
