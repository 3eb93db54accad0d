import { compareText, groupBy } from '#libs/base/collections';
import { type Amounts, calculatedMarks, endValue, holds, priorPriceOf, reported } from './amounts.js';
import { type Account, accountOf } from './breaks.js';
import { type Day, positionKey } from './day.js';
import { magnitude, type Money, money, toDecimal } from './money.js';
import { type Rules, rulesOf, type StockLoanOptions } from './settings.js';
import { type Line, Sheet } from './sheet.js';

export interface MarkTotal {
  account: Account;
  counterparty: string;
  positions: number;
  /** Shares × price at the end of the day. */
  loanValue: string;
  borrowValue: string;
  /** OCC's marks added up as they are signed in its report. */
  reported: string;
  /** The marks on loans and on borrows, each positive when prices rise. */
  loans: string;
  borrows: string;
  /** Loans less borrows: what the member collects, or pays if negative. */
  net: string;
}

/** The day's mark to market by account and counterparty, to check against OCC's settlement. */
export function markTotals(day: Day, options: StockLoanOptions): MarkTotal[] {
  const rules = rulesOf(options);
  const lines = [...new Sheet(day, undefined).lines.values()].filter(({ reports }) => reports.length);
  return [...groupBy(lines, ({ id }) => positionKey(id, ''))]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, group]) => {
      const { id } = group[0]!;
      const values = group.flatMap(({ reports }) => reports.map(endValue));
      const marks = group.map((line) => marksOf(line, rules));
      const [loans, borrows] = [sum(marks.map(({ loan }) => loan)), sum(marks.map(({ borrow }) => borrow))];
      return {
        account: accountOf(rules.member, id),
        counterparty: id.counterparty,
        positions: group.length,
        loanValue: toDecimal(sum(values.map(({ loan }) => loan))),
        borrowValue: toDecimal(sum(values.map(({ borrow }) => borrow))),
        reported: toDecimal(sum(group.map((line) => reported(line, 'mark')))),
        loans: toDecimal(loans),
        borrows: toDecimal(borrows),
        net: toDecimal(loans - borrows),
      };
    });
}

const sum = (amounts: Money[]) => amounts.reduce((total, amount) => total + amount, 0n);

/** OCC's own figure, unless it covers both a loan and a borrow and has to be worked out for each. */
function marksOf(line: Line, rules: Rules): Amounts {
  const mark = reported(line, 'mark');
  if (!holds(line, 'borrow')) return { loan: mark, borrow: 0n };
  if (holds(line, 'loan')) return calculatedMarks(line, rules);
  if (rules.borrowSign !== 'any') return { loan: 0n, borrow: rules.borrowSign === 'same' ? mark : -mark };
  const calculated = calculatedMarks(line, rules).borrow;
  const report = line.reports[0]!;
  const { start, traded, end } = line.borrow;
  const trend = start + traded === end ? calculated : money(report.price) - priorPriceOf(report);
  return { loan: 0n, borrow: trend < 0n ? -magnitude(mark) : magnitude(mark) };
}
