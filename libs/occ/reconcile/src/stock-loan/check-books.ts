import { groupBy } from '#libs/base/collections';
import { endValue } from './amounts.js';
import { type Difference, positionName } from './breaks.js';
import { type BookEntry, type Direction, DIRECTIONS } from './day.js';
import { agree, magnitude, money, toDecimal } from './money.js';
import type { Rules } from './settings.js';
import type { Line, Sheet } from './sheet.js';

/** `books`: the firm's figure is the expected one, and OCC's the actual. */
export function checkBooks(sheet: Sheet, books: readonly BookEntry[], rules: Rules): Difference[] {
  const entriesOf = groupBy(books, (entry) => sheet.line(entry));
  const differences: Difference[] = [];
  for (const line of sheet.lines.values()) {
    for (const direction of DIRECTIONS) {
      const entries = entriesOf.get(line)?.filter((entry) => entry.direction === direction) ?? [];
      const difference = inShares(line, direction, entries) ?? inValue(line, direction, entries, rules);
      if (difference) differences.push(difference);
    }
  }
  return differences;
}

function inShares(line: Line, direction: Direction, entries: BookEntry[]): Difference | undefined {
  const expected = entries.reduce((sum, { quantity }) => sum + quantity, 0);
  const actual = line[direction].end;
  if (expected === actual) return undefined;
  const name = positionName(line.id, direction);
  let message = `The books have ${expected} shares for ${name}, and OCC has ${actual}. Compare the trades on both sides.`;
  if (!expected)
    message = `OCC has ${actual} shares for ${name}, which the books lack. Book it, or dispute it with OCC.`;
  if (!actual)
    message = `The books have ${expected} shares for ${name}, which OCC lacks. Check that it settled and is still open.`;
  return { kind: 'books', position: line.id, direction, measure: 'shares', expected, actual, message };
}

function inValue(line: Line, direction: Direction, entries: BookEntry[], rules: Rules): Difference | undefined {
  if (!entries.length || entries.some(({ value }) => value === undefined)) return undefined;
  // The direction says what a line is. A sign is only the habit of the system that it came from.
  const booked = entries.reduce((sum, { value }) => sum + magnitude(money(value!)), 0n);
  const marked = line.reports.reduce((sum, report) => sum + endValue(report)[direction], 0n);
  if (agree(booked, marked, rules.tolerance)) return undefined;
  const [expected, actual] = [toDecimal(booked), toDecimal(marked)];
  const message =
    `The books value ${positionName(line.id, direction)} at ${expected}, and OCC's price makes it ${actual}. ` +
    "Check that the books have the day's mark.";
  return { kind: 'books', position: line.id, direction, measure: 'end-value', expected, actual, message };
}
