import { z } from 'zod';
import { DAY_STATUSES, GAP_KINDS, OPTIONAL_CHECKS, type OptionalCheck } from '#libs/occ/reconcile';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, instant, isoDate, memberNumber } from '../../platform/http/schemas.js';
import { AccountView } from '../ledger/stock-loan.schemas.js';

const totals = {
  positions: z.int(),
  loanValue: z.string().describe('Shares on loan × price, at the end of the day.'),
  borrowValue: z.string(),
  loans: z.string().describe('The marks on loans: positive when prices rise.'),
  borrows: z.string().describe('The marks on borrows: positive when prices rise.'),
  net: z.string().describe('`loans` less `borrows`: what the member collects, or pays if negative.'),
  reported: z.string().describe("OCC's marks, added up as they are signed in its report."),
};

const GapView = z
  .object({
    key: z.string(),
    kind: z.enum(GAP_KINDS),
    businessDate: z.string(),
    through: z.string(),
    message: z.string(),
  })
  .meta({ id: 'StockLoanGap' });

const pending = z.boolean().describe('Something has arrived that may change it, and is yet to be balanced.');

export const DayView = z
  .object({
    businessDate: z.string(),
    member: z.string(),
    status: z.enum(DAY_STATUSES).describe('Explained breaks leave a day `unbalanced`.'),
    pending,
    reconciledAt: instant.nullable(),
    openBreaks: z.int(),
    explainedBreaks: z.int(),
    gaps: z.array(GapView).describe('What has not arrived. Missing positions show on the next day that is held.'),
    booksCompared: z.boolean(),
    trades: z.int(),
    totals: z.object(totals).meta({ id: 'StockLoanTotals' }).nullable().describe('Null while it is provisional.'),
    notChecked: z
      .array(z.enum(Object.keys(OPTIONAL_CHECKS) as OptionalCheck[]))
      .nullable()
      .describe(
        'The checks that it went without, in whole or in part. Null if it was last balanced by 0.1.0, or never.',
      ),
  })
  .meta({ id: 'StockLoanDay' });

export const HistoryView = z
  .object({ businessDate: z.string(), members: z.int().describe('How many have positions on it.'), ...totals })
  .meta({ id: 'StockLoanHistory' });

export const MarkView = z
  .object({
    businessDate: z.string(),
    member: z.string(),
    account: AccountView.nullable(),
    counterparty: z.string().nullable(),
    ...totals,
  })
  .meta({ id: 'StockLoanMark' });

export const MarkTotalView = z
  .object({
    businessDate: z.string().nullable().describe('Null if none was given and no positions are in.'),
    members: z.array(z.string()).describe('Those whose positions are in, and in the total.'),
    pending,
    ...totals,
  })
  .meta({ id: 'StockLoanMarkTotal' });

export const HistoryQuery = ListQuery.extend({
  member: memberNumber.optional(),
  from: isoDate.optional(),
  through: isoDate.optional(),
});
export type HistoryQuery = z.output<typeof HistoryQuery>;

export const DayQuery = HistoryQuery.extend({
  businessDate: isoDate.optional(),
  status: anyOf(DAY_STATUSES).optional(),
});
export type DayQuery = z.output<typeof DayQuery>;

export const MarkTotalQuery = z.strictObject({
  businessDate: isoDate.optional().describe('By default, the last with positions.'),
  member: memberNumber.optional(),
});
export type MarkTotalQuery = z.output<typeof MarkTotalQuery>;

export const MarkQuery = ListQuery.extend({
  ...MarkTotalQuery.shape,
  by: z.enum(['account-and-counterparty', 'account', 'counterparty']).default('account-and-counterparty'),
  order: z.enum(['name', 'size']).default('name').describe('`size` puts the largest `net` first, whatever its sign.'),
});
export type MarkQuery = z.output<typeof MarkQuery>;
