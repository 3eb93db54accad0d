import { adjustedCusips } from './balance.js';
import { type Difference, positionName } from './breaks.js';
import { type Day, DIRECTIONS } from './day.js';
import { type Money, money, ONE_DOLLAR, toDecimal } from './money.js';
import type { Rules } from './settings.js';
import type { Line, Sheet } from './sheet.js';

/** `price` and `ineligible`. On the day of an adjustment, those reports may show its security before or after it. */
export function checkSecurities(sheet: Sheet, day: Day, rules: Rules): Difference[] {
  const { eligible } = day;
  const closes = rules.marking.size ? day.closes : undefined;
  const adjusted = adjustedCusips(day);
  const differences: Difference[] = [];
  for (const line of sheet.lines.values()) {
    const { cusip } = line.id;
    if (adjusted.has(cusip)) continue;
    if (eligible && !eligible.has(cusip)) differences.push(...ineligible(line));
    const close = closes?.get(cusip);
    if (close !== undefined) differences.push(...mispriced(line, close, rules));
  }
  return differences;
}

function ineligible(line: Line): Difference[] {
  return DIRECTIONS.filter((direction) => line[direction].end).map((direction) => ({
    kind: 'ineligible',
    position: line.id,
    direction,
    measure: 'shares',
    expected: 0,
    actual: line[direction].end,
    message:
      `OCC does not list ${line.id.cusip} as eligible for stock loan, but ${positionName(line.id, direction)} is ` +
      `open with ${line[direction].end} shares. Ask OCC whether it has to be closed.`,
  }));
}

function markingPrice(close: Money, percent: Money, step: Money): Money {
  const divisor = 100n * ONE_DOLLAR * step;
  return ((close * percent + divisor - 1n) / divisor) * step;
}

function mispriced({ id, reports, loan, borrow }: Line, close: string, { marking }: Rules): Difference[] {
  const election = marking.get(id.counterparty) ?? marking.get('*');
  if (!election || !(loan.end || borrow.end)) return [];
  const expected = markingPrice(money(close), money(election.percent), money(election.step));
  const [actual] = reports
    .map(({ price }) => price)
    .filter((price) => money(price) !== expected)
    .sort();
  if (actual === undefined) return [];
  const message =
    `OCC marks ${positionName(id)} at ${actual}, but ${election.percent}% of the close of ${close}, rounded up to ` +
    `${election.step}, is ${toDecimal(expected)}. Check the marking election for ${id.counterparty}, then ask OCC.`;
  return [{ kind: 'price', position: id, measure: 'price', expected: toDecimal(expected), actual, message }];
}
