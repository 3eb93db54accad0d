import { z } from 'zod';
import { DIRECTIONS, ROLL_STEPS } from '#libs/occ/reconcile';
import { ListQuery } from '../../platform/http/listing.js';
import { isoDate, text } from '../../platform/http/schemas.js';
import { AccountView, counterpartyNumber, soleMember } from '../ledger/stock-loan.schemas.js';

export const IntradayView = z
  .object({
    account: AccountView,
    counterparty: z.string(),
    cusip: z.string(),
    direction: z.enum(DIRECTIONS),
    reportedOn: z.string().nullable().describe('The business date of the last positions received.'),
    reported: z.int(),
    adjusted: z.int().describe('By adjustments that those positions do not show yet.'),
    traded: z.int(),
    quantity: z.int(),
  })
  .meta({ id: 'StockLoanIntradayPosition' });
export type IntradayView = z.output<typeof IntradayView>;

export const IntradayQuery = ListQuery.extend({
  member: soleMember,
  cusip: text(100).optional(),
  counterparty: counterpartyNumber.optional(),
});
export type IntradayQuery = z.output<typeof IntradayQuery>;

export const RollStepView = z
  .object({
    step: z.enum(ROLL_STEPS),
    change: z.int().describe("For `start` and `end`, the part of OCC's figure that the steps before do not explain."),
    quantity: z.int().describe('The shares after this step.'),
    tradeId: z.string().optional(),
    sources: z.array(
      z.object({
        id: z.string().describe('As in `/v1/dds/messages/:id`.'),
        type: z.string(),
        businessDate: z.string(),
        reportId: z.string(),
        fileId: z.string(),
        line: z.int(),
        raw: z.string().describe('The XML as it stood in the file.'),
      }),
    ),
  })
  .meta({ id: 'StockLoanRollStep' });

export const RollForwardQuery = ListQuery.extend({
  businessDate: isoDate,
  member: soleMember,
  accountType: text(100),
  subAccount: z.literal('').or(text(100)).default(''),
  counterparty: counterpartyNumber,
  cusip: text(100),
  direction: z.enum(DIRECTIONS),
});
export type RollForwardQuery = z.output<typeof RollForwardQuery>;
