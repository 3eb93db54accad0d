import { z } from 'zod';
import { ALLOCATION_METHODS } from '#libs/cfe';
import { CanonicalInstruction, InstructionView } from '../../instructions/lifecycle/instructions.schemas.js';
import { ListQuery } from '../../platform/http/listing.js';
import { FindingView, instant, isoDate, memberNumber } from '../../platform/http/schemas.js';
import { ContractView, fillId, side } from '../fills/fills.schemas.js';
import { ClearingAccount } from '../fills/fills.settings.js';

/** Of fills chosen, and of allocations made, in one request. */
export const MOST_AT_ONCE = 2000;

const method = z.enum(ALLOCATION_METHODS);
const receivers = z.array(z.strictObject({ account: ClearingAccount, quantity: z.int().positive() }));

export const AllocateBody = z
  .strictObject({
    fills: z.array(fillId).min(1).max(MOST_AT_ONCE).describe('Ids of fills of one contract, side and trade date.'),
    receivers: receivers.min(1).max(100),
    method: method.default('in-order'),
    account: ClearingAccount.partial()
      .optional()
      .describe("The executing account. What is left out is each fill's own."),
    positionEffect: z.enum(['open', 'close']).optional().describe('For fills whose order did not say.'),
    businessDate: isoDate.optional().describe('By default, the current one.'),
    remarks: z.string().max(1000).optional(),
  })
  .meta({ id: 'AllocationRequest' });
export type AllocateBody = z.output<typeof AllocateBody>;

const AverageView = z
  .object({
    price: z.string().describe("Rounded to OCC's four decimals, halves up."),
    quantity: z.int(),
    value: z.string().describe('The sum of price times contracts, as filled.'),
    residual: z.string().describe('The value filled less the value allocated, in price points. It is not sent.'),
    fillIds: z.array(z.string()),
  })
  .meta({ id: 'AveragePrice' });

export const AllocationGroupView = z
  .object({
    id: z.string(),
    member: z.string(),
    method,
    average: AverageView.nullable(),
    allocations: z.array(InstructionView.extend({ fillId: z.string() })),
    findings: z.array(FindingView).describe('Warnings.'),
    allocatedBy: z.string(),
    allocatedAt: instant,
  })
  .meta({ id: 'AllocationGroup' });

export const AllocationPlanView = z
  .object({
    valid: z.boolean(),
    findings: z.array(FindingView),
    average: AverageView.nullable(),
    allocations: z.array(
      z.object({
        fillId: z.string(),
        instruction: CanonicalInstruction.describe('Its `allocationId` is a stand-in.'),
        summary: z.string(),
        fixml: z.string(),
        needsApproval: z.boolean(),
      }),
    ),
  })
  .meta({ id: 'AllocationPlan' });

export const ProposalView = z
  .object({
    rule: z.string(),
    member: z.string().nullable(),
    tradeDate: z.string(),
    account: z.string().optional(),
    instrument: ContractView.optional(),
    side,
    spreadId: z.string().optional(),
    quantity: z.int(),
    request: z
      .object({ fills: z.array(z.string()), receivers, method })
      .describe('To confirm the proposal, post this to `/v1/fills/allocations`.'),
  })
  .meta({ id: 'AllocationProposal' });

export const ProposalQuery = ListQuery.extend({
  tradeDate: isoDate.optional().describe('By default, the current business date and the one before.'),
  member: memberNumber.optional(),
});
export type ProposalQuery = z.output<typeof ProposalQuery>;
