import { z } from 'zod';
import {
  account,
  businessDate,
  clearingGroup,
  count,
  date,
  decimal,
  effect,
  reportId,
  text,
  transactionTime,
  unknown,
} from './parts.js';

const security = z.object({
  symbol: z.string().optional(),
  cusip: z.string(),
  product: z.literal('equity').optional(),
  description: z.string().optional(),
  activationDate: z.iso.date().optional(),
});

const dtccNumber = text('The DTCC participant number, four digits.');

const loanSide = z.object({
  effect: effect.describe('`open` for a new loan, `close` for a return or recall.'),
  account,
  dtccNumber,
  clearingGroup: clearingGroup.optional(),
  executingBroker: z.string().optional(),
  customerAccount: z.string().optional(),
  tradeReference: text("The trade source's own reference.").optional(),
});

export const stockLoanTrade = z.object({
  type: z.literal('stock-loan-trade'),
  businessDate,
  reportId,
  tradeId: text('A reclaim repeats the id of the trade that it reverses.').optional(),
  tradeDate: date('The as-of date.').optional(),
  transactionTime: transactionTime.optional(),
  reclaim: z.boolean().describe('Whether this reverses an earlier new loan or return.'),
  tradeType: z.literal('regular').optional(),
  security,
  market: text('The trade source as a MIC: OOTC for the bilateral program, XAQS for AQS.').optional(),
  quantity: count('Shares.'),
  price: decimal('The marking price.'),
  settlementValue: decimal('The cash that settles against the shares.'),
  lender: loanSide,
  borrower: loanSide,
  unknown,
});

const holder = {
  account,
  dtccNumber: dtccNumber.optional(),
  clearingGroup: clearingGroup.optional(),
  contraDtccNumber: text("The other party's DTCC participant number; 0982 is OCC itself, for AQS."),
};

const shares = z.object({ loanQuantity: count('Shares lent.'), borrowQuantity: count('Shares borrowed.') });
const balance = shares.extend({ contractValue: decimal('The value of the shares at the mark.') });

export const stockLoanPosition = z.object({
  type: z.literal('stock-loan-position'),
  businessDate,
  reportId,
  requestType: z.literal('positions').optional(),
  ...holder,
  security,
  currency: z.string().optional(),
  price: decimal("The day's settlement price."),
  priorPrice: decimal("The day before's settlement price.").optional(),
  startOfDay: balance,
  endOfDay: balance,
  markToMarket: decimal("The day's mark, signed as OCC sent it."),
  unknown,
});

export const stockLoanAdjustment = z.object({
  type: z.literal('stock-loan-adjustment'),
  businessDate,
  reportId,
  requestType: z.literal('positions').optional(),
  settlementSession: text('EOD for the end of the day.').optional(),
  ...holder,
  cause: z.enum(['corporate-action', 'manual']),
  before: shares.extend({ security, price: decimal('The settlement price before.').optional() }),
  after: shares.extend({ security, price: decimal('The settlement price after.').optional() }),
  afterCorporateAction: shares.describe('Only where a manual adjustment follows a corporate action.').optional(),
  unknown,
});

export const eligibleSecurity = z.object({
  type: z.literal('eligible-security'),
  businessDate,
  reportId,
  security,
  programs: z.array(z.enum(['stock-loan', 'collateral'])).describe('What the security is eligible for.'),
  unknown,
});

export const securityPrice = z.object({
  type: z.literal('security-price'),
  businessDate,
  reportId,
  security,
  closingPrice: decimal('The composite close.'),
  currency: z.string().optional(),
  priceDate: z.iso.date().optional(),
  unknown,
});

export const endOfDay = z.object({
  type: z.literal('end-of-day'),
  businessDate,
  stockLoan: z.boolean().describe('False if it ends some other transmission than the stock-loan trades.'),
  messageType: z.string().optional(),
  schemaVersion: z.string().optional(),
  transmissionType: z.string().optional(),
  productSet: z.string().optional(),
  finalizationCycle: z.string().optional(),
  messagesSent: count('How many messages OCC sent in the day.'),
  unknown,
});
