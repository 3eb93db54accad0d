import type { Direction, Position } from './day.js';
import { magnitude, type Money, money, worth } from './money.js';
import type { Rules } from './settings.js';
import type { Line } from './sheet.js';

export type Amounts = Record<Direction, Money>;

export const NOTHING: Amounts = { loan: 0n, borrow: 0n };

export const less = (a: Amounts, b: Amounts): Amounts => ({ loan: a.loan - b.loan, borrow: a.borrow - b.borrow });

export function valued(loan: number, borrow: number, price: Money): Amounts {
  return { loan: loan ? worth(loan, price) : 0n, borrow: borrow ? worth(borrow, price) : 0n };
}

/** Where OCC gives no prior price, the start value implies one. */
export function priorPriceOf({ priorPrice, startValue, startLoan, startBorrow }: Position): Money {
  if (priorPrice !== undefined) return money(priorPrice);
  return magnitude(money(startValue)) / BigInt(startLoan + startBorrow || 1);
}

export const startValue = (report: Position) => valued(report.startLoan, report.startBorrow, priorPriceOf(report));
export const endValue = (report: Position): Amounts => valued(report.endLoan, report.endBorrow, money(report.price));

export const reported = (line: Line, figure: 'startValue' | 'endValue' | 'mark'): Money =>
  line.reports.reduce((sum, report) => sum + money(report[figure]), 0n);

export const holds = (line: Line, direction: Direction): boolean =>
  Boolean(line[direction].start || line[direction].end || line[direction].settled);

/** The marks that follow from a line's quantities, prices and trades. A rising price gives a positive one. */
export function calculatedMarks(line: Line, { markFormula }: Rules): Amounts {
  const marks = markFormula === 'net-of-trades' ? { loan: -line.loan.settled, borrow: -line.borrow.settled } : NOTHING;
  return line.reports.reduce((sum, report) => less(sum, less(startValue(report), endValue(report))), marks);
}

/** OCC gives one figure for a position's loans and borrows, and its guide does not say how borrows are signed. */
export function combined({ loan, borrow }: Amounts, actual: Money, { borrowSign }: Rules): Money {
  if (!borrow) return loan;
  if (borrowSign !== 'any') return borrowSign === 'same' ? loan + borrow : loan - borrow;
  const readings = [loan + borrow, loan - borrow, borrow - loan, -loan - borrow];
  return readings.reduce((best, next) => (magnitude(next - actual) < magnitude(best - actual) ? next : best));
}

export function soleDirection(line: Line): Direction | undefined {
  if (holds(line, 'loan') === holds(line, 'borrow')) return undefined;
  return holds(line, 'loan') ? 'loan' : 'borrow';
}
