import { type Difference, positionName } from './breaks.js';
import { type Direction, DIRECTIONS, type Window } from './day.js';
import type { Line, Sheet } from './sheet.js';

/** `carry-over`, `quantity` and `missing-position`: shares from one day's end to the next. */
export function checkQuantities(sheet: Sheet, { day, previous }: Window): Difference[] {
  const differences: Difference[] = [];
  const ofTrades = day.trades ? 'Look for a missing trade' : "Load the day's trades, of which none has arrived";
  for (const line of sheet.lines.values()) {
    for (const direction of DIRECTIONS) {
      if (sheet.nightDifference(line, direction)) differences.push(carryOver(line, direction, previous.businessDate));
      if (sheet.dayDifference(line, direction))
        differences.push(endOfDay(line, direction, sheet.expectedEnd(line, direction), ofTrades));
    }
  }
  return differences;
}

const signed = (shares: number) => (shares < 0 ? `${shares}` : `+${shares}`);

function carryOver(line: Line, direction: Direction, previousDate: string): Difference {
  const { opening, overnight, start } = line[direction];
  const adjustments = overnight ? `, which adjustments make ${opening + overnight}` : '';
  return {
    kind: 'carry-over',
    position: line.id,
    direction,
    measure: 'shares',
    expected: opening + overnight,
    actual: start,
    message:
      `OCC starts ${positionName(line.id, direction)} at ${start} shares, but it ended ${previousDate} at ` +
      `${opening}${adjustments}. Look for an adjustments report that has not been loaded, or ask OCC what moved it overnight.`,
  };
}

function endOfDay(line: Line, direction: Direction, expected: number, ofTrades: string): Difference {
  const { traded, adjusted, end } = line[direction];
  const name = positionName(line.id, direction);
  const sum =
    `${expected - traded - adjusted} at the start, ${signed(traded)} traded` +
    (adjusted ? `, ${signed(adjusted)} adjusted` : '');
  const difference = { position: line.id, direction, measure: 'shares', expected, actual: end } as const;
  if (line.reports.length || expected < 0) {
    const message = `OCC ends ${name} at ${end} shares, but it should be ${expected} (${sum}). ${ofTrades}, or ask OCC what moved it.`;
    return { ...difference, kind: 'quantity', message };
  }
  const message = `OCC has no report for ${name}, which should be open with ${expected} shares (${sum}). ${ofTrades}, or ask OCC where the position went.`;
  return { ...difference, kind: 'missing-position', message };
}
