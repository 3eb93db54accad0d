import { type Day, type Direction, type Position, type PositionId, positionKey, signOf } from './day.js';
import { type Money, money } from './money.js';

/** The loans, or the borrows, of one position through one day. */
export class Column {
  /** At the end of the previous business day. */
  opening = 0;
  /** Adjustments between then and the start. */
  overnight = 0;
  start = 0;
  traded = 0;
  /** The net settlement value of those trades. */
  settled: Money = 0n;
  /** Adjustments between the start and the end. */
  adjusted = 0;
  end = 0;
}

export class Line {
  readonly loan = new Column();
  readonly borrow = new Column();
  /** Usually one; none for a closed position. */
  reports: Position[] = [];
  previous: Position | undefined;

  constructor(readonly id: PositionId) {}
}

/** One day's figures, a line for each position that anything touches. */
export class Sheet {
  readonly lines = new Map<string, Line>();
  /** False on the first day of history and after a gap. */
  readonly hasOpening: boolean;

  constructor({ positions = [], trades = [] }: Day, previous: readonly Position[] | undefined) {
    this.hasOpening = previous !== undefined;
    for (const report of positions) {
      const line = this.line(report);
      line.reports = [...line.reports, report];
      line.loan.start += report.startLoan;
      line.loan.end += report.endLoan;
      line.borrow.start += report.startBorrow;
      line.borrow.end += report.endBorrow;
    }
    for (const report of previous ?? []) {
      const line = this.line(report);
      if (!line.previous || report.reportId < line.previous.reportId) line.previous = report;
      line.loan.opening += report.endLoan;
      line.borrow.opening += report.endBorrow;
    }
    for (const trade of trades) {
      const column = this.line(trade)[trade.direction];
      const value = money(trade.settlementValue);
      column.traded += signOf(trade) * trade.quantity;
      column.settled += signOf(trade) > 0 ? value : -value;
    }
  }

  line(id: PositionId): Line {
    const key = positionKey(id);
    let line = this.lines.get(key);
    if (!line) this.lines.set(key, (line = new Line(id)));
    return line;
  }

  /** By how much the reported start exceeds what the previous day left. */
  nightDifference(line: Line, direction: Direction): number {
    const { opening, overnight, start } = line[direction];
    return this.hasOpening && line.reports.length ? start - opening - overnight : 0;
  }

  /** Where the position should end. With no report and no opening, this is only the least that it can be. */
  expectedEnd(line: Line, direction: Direction): number {
    const { opening, overnight, start, traded, adjusted } = line[direction];
    if (line.reports.length) return start + traded + adjusted;
    return this.hasOpening ? opening + overnight + traded + adjusted : Math.max(0, traded + adjusted);
  }

  dayDifference(line: Line, direction: Direction): number {
    return line[direction].end - this.expectedEnd(line, direction);
  }
}
