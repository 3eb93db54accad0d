import { z } from 'zod';
import { canonicalExecId, FILL_STATUSES } from '#libs/cfe';
import { InstructionView } from '../../instructions/lifecycle/instructions.schemas.js';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, FindingView, isoDate, memberNumber, text } from '../../platform/http/schemas.js';

export const fillId = z
  .string()
  .regex(/^\d{4}-\d\d-\d\d-[\dA-Z]{9,15}-(buy|sell)$/, 'Expected the id of a fill, such as 2026-12-21-A1234B567-buy');

export const side = z.enum(['buy', 'sell']);
const source = z.enum(['boe', 'fix']);
const time = z.string().meta({ format: 'date-time' });

export const ContractView = z
  .object({
    symbol: z.string(),
    kind: z.enum(['call', 'put', 'future']),
    contractDate: z.string(),
    strike: z.string().optional(),
  })
  .meta({ id: 'FillContract', description: 'The contract as OCC names it.' });

const tradeDetails = {
  product: z.string().optional(),
  maturityDate: z.string().optional(),
  symbolId: z.string().optional().describe("The exchange's mapped id."),
  clearingSymbolId: z.string().optional(),
  description: z.string().optional().describe("The exchange's name for an option."),
  orderId: z.string().optional(),
  exchangeOrderId: z.string().optional(),
  executingBroker: z.string().optional().describe('The EFID.'),
  account: z.string().optional().describe('All of it, of which OCC takes ten characters.'),
  accountType: z.enum(['C', 'F']).optional(),
  positionEffect: z.enum(['open', 'close']).optional(),
  cmta: z.string().optional().describe('The clearing member that the order already gave the trade up to.'),
  tradeType: z.enum(['block', 'efp']).optional(),
  spreadRole: z.enum(['leg', 'parent']).optional(),
  spreadId: z.string().optional(),
};

export const FillView = z
  .object({
    id: z.string(),
    status: z.enum(FILL_STATUSES),
    member: z.string().nullable().describe('Its clearing member, if the settings say.'),
    tradeDate: z.string(),
    execId: z.string(),
    side,
    time,
    instrument: ContractView.optional(),
    quantity: z.int().optional().describe('What clears.'),
    price: z.string().optional().describe('What clears.'),
    allocated: z.int().describe('Held by allocations that are neither rejected nor cancelled.'),
    free: z.int().describe('What can be allocated now: 0 unless it is ready.'),
    hasCmta: z.boolean(),
    tradedQuantity: z.int().optional(),
    tradedPrice: z.string().optional(),
    restated: z.boolean(),
    corrected: z.boolean(),
    ...tradeDetails,
    sources: z.array(source),
    findings: z.array(FindingView).describe('Why it is unresolved.'),
  })
  .meta({ id: 'Fill' });

const FillReportView = z
  .object({
    type: z.enum(['fill', 'fill-restatement', 'fill-bust', 'fill-correction']),
    source,
    time,
    originalTime: time.optional(),
    tradeDate: z.string().optional(),
    side: side.optional(),
    quantity: z.int().optional(),
    price: z.string().optional(),
    pending: z.boolean().optional(),
    clearingQuantity: z.int().optional(),
    clearingPrice: z.string().optional(),
    correctedPrice: z.string().optional(),
    ...tradeDetails,
    fileId: z.string().describe('The file that it first came in, under `/v1/dds/files`.'),
    line: z.int().nullable(),
    offset: z.int().nullable().describe('In bytes, in a capture.'),
  })
  .meta({ id: 'FillReport' });

export const FillDetailView = FillView.extend({
  reports: z.array(FillReportView),
  allocations: z.array(
    InstructionView.extend({
      groupId: z.string().nullable().describe('The request that made it. Null for one that came in another way.'),
      staleReason: z.string().nullable().describe('What became of the fill after this was made.'),
    }),
  ),
}).meta({ id: 'FillDetail' });

export const FillQuery = ListQuery.extend({
  status: anyOf(FILL_STATUSES).optional(),
  tradeDate: isoDate.optional(),
  member: memberNumber.optional(),
  account: text(16).optional(),
  symbol: text(6).optional().describe("OCC's symbol, or the exchange's product until that is known."),
  side: side.optional(),
  execId: text(17)
    .overwrite((id) => canonicalExecId(id) ?? id)
    .optional()
    .describe('In base 36, as in the drop copy.'),
  hasCmta: z.stringbool().optional(),
  free: z.stringbool().optional().describe('Whether it has contracts that can be allocated now.'),
});
export type FillQuery = z.output<typeof FillQuery>;
