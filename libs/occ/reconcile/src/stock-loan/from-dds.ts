import { compareText, groupBy } from '#libs/base/collections';
import type { DdsRecord, StockLoanAdjustment, StockLoanPosition, StockLoanTrade } from '#libs/occ/dds';
import type { Adjustment, Day, Movement, Position } from './day.js';

/** What one message adds to a member's day: a small part of its record. */
export interface Contribution {
  businessDate: string;
  position?: Position;
  adjustment?: Adjustment;
  /** Empty for another member's trade, which still counts towards the end-of-day message. */
  movements?: Movement[];
  messagesSent?: number;
  security?: { cusip: string; isEligible: boolean };
  close?: [cusip: string, price: string];
}

function positionOf(record: StockLoanPosition): Position {
  const { account, startOfDay, endOfDay } = record;
  return {
    accountType: account.type,
    subAccount: account.subAccount ?? '',
    counterparty: record.contraDtccNumber,
    cusip: record.security.cusip,
    reportId: record.reportId,
    startLoan: startOfDay.loanQuantity,
    startBorrow: startOfDay.borrowQuantity,
    endLoan: endOfDay.loanQuantity,
    endBorrow: endOfDay.borrowQuantity,
    priorPrice: record.priorPrice,
    price: record.price,
    startValue: startOfDay.contractValue,
    endValue: endOfDay.contractValue,
    mark: record.markToMarket,
  };
}

const adjustmentOf = ({ account, contraDtccNumber, reportId, before, after }: StockLoanAdjustment): Adjustment => ({
  accountType: account.type,
  subAccount: account.subAccount ?? '',
  counterparty: contraDtccNumber,
  cusip: before.security.cusip,
  reportId,
  newCusip: after.security.cusip,
  beforeLoan: before.loanQuantity,
  beforeBorrow: before.borrowQuantity,
  afterLoan: after.loanQuantity,
  afterBorrow: after.borrowQuantity,
  priorPrice: before.price,
  price: after.price,
});

/** The member's sides of a trade: none, one or both. */
function movementsOf(trade: StockLoanTrade, member: string): Movement[] {
  const sides = [
    ['loan', trade.lender, trade.borrower],
    ['borrow', trade.borrower, trade.lender],
  ] as const;
  return sides
    .filter(([, own]) => own.account.member === member)
    .map(([direction, own, other]) => ({
      accountType: own.account.type,
      subAccount: own.account.subAccount ?? '',
      counterparty: other.dtccNumber,
      cusip: trade.security.cusip,
      reportId: trade.reportId,
      tradeId: trade.tradeId,
      tradeDate: trade.tradeDate ?? trade.businessDate,
      direction,
      isReturn: own.effect === 'close',
      isReclaim: trade.reclaim,
      quantity: trade.quantity,
      settlementValue: trade.settlementValue,
    }));
}

/** Undefined for a message that is not about stock loan. */
export function contributionOf(record: DdsRecord, member: string): Contribution | undefined {
  if (record.type === 'other') return undefined;
  const { businessDate } = record;
  switch (record.type) {
    case 'stock-loan-trade':
      return { businessDate, movements: movementsOf(record, member) };
    case 'stock-loan-position':
      return { businessDate, position: record.account.member === member ? positionOf(record) : undefined };
    case 'stock-loan-adjustment':
      return { businessDate, adjustment: record.account.member === member ? adjustmentOf(record) : undefined };
    case 'end-of-day':
      return record.stockLoan ? { businessDate, messagesSent: record.messagesSent } : undefined;
    case 'eligible-security':
      return {
        businessDate,
        security: { cusip: record.security.cusip, isEligible: record.programs.includes('stock-loan') },
      };
    case 'security-price':
      return { businessDate, close: [record.security.cusip, record.closingPrice] };
    default:
      return undefined;
  }
}

/** Gathers the contributions of distinct messages into days, in date order. */
export function daysOf(contributions: Iterable<Contribution>): Day[] {
  const byDate = [...groupBy(contributions, ({ businessDate }) => businessDate)].sort(([a], [b]) => compareText(a, b));
  return byDate.map(([businessDate, all]) => dayOf(businessDate, all));
}

export function dayOf(businessDate: string, all: readonly Contribution[]): Day {
  const each = <Part extends keyof Contribution>(part: Part) =>
    all.map((contribution) => contribution[part]).filter((value) => value !== undefined);
  const ifAny = <T>(items: T[]) => (items.length ? items : undefined);
  const [trades, counts, securities, closes] = [
    each('movements'),
    each('messagesSent'),
    each('security'),
    each('close'),
  ];
  const eligible = securities.filter(({ isEligible }) => isEligible).map(({ cusip }) => cusip);
  return {
    businessDate,
    positions: ifAny(each('position')),
    trades: ifAny(trades.flat()),
    adjustments: ifAny(each('adjustment')),
    messageCount: ifAny(counts) && { sent: counts.reduce((a, b) => Math.max(a, b)), received: trades.length },
    eligible: ifAny(securities) && new Set(eligible),
    // Sorted, so that two prices for one CUSIP give the same one in whatever order they came.
    closes: ifAny(closes) && new Map(closes.sort()),
  };
}
