import { z } from 'zod';
import { ddsRecordSchema, ddsSchemas } from '#libs/occ/dds-schemas';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, FindingView, id, isoDate, memberNumber, text } from '../../platform/http/schemas.js';
import { MESSAGE_STATUSES } from './dds-message.entity.js';
import { MESSAGE_TYPES } from './message-types.js';

const stored = z.object({
  id: z.string().describe("The message's id, as in `/v1/dds/messages/:id`."),
  version: z.int().describe('From 1. Each correction adds one.'),
  fileId: z.string(),
  line: z.int(),
});

const recordView = <Shape extends z.ZodRawShape>({ shape }: z.ZodObject<Shape>, name: string) =>
  stored.extend(shape).meta({ id: name });

export const TradeView = recordView(ddsSchemas['stock-loan-trade'], 'StockLoanTrade');
export const PositionView = recordView(ddsSchemas['stock-loan-position'], 'StockLoanPosition');
export const AdjustmentView = recordView(ddsSchemas['stock-loan-adjustment'], 'StockLoanAdjustment');
export const SecurityView = recordView(ddsSchemas['eligible-security'], 'EligibleSecurity');
export const PriceView = recordView(ddsSchemas['security-price'], 'SecurityPrice');

const status = z.enum(MESSAGE_STATUSES);

export const DdsMessageView = stored
  .extend({
    type: z.enum(MESSAGE_TYPES).describe('If it is set aside, what it would have been.'),
    businessDate: z.string().nullable(),
    status,
    members: z.array(z.string()),
    entry: z.string().nullable().describe('The file inside a zip file in which `line` counts.'),
    findings: z.preprocess((findings) => findings ?? [], z.array(FindingView)),
    record: ddsRecordSchema.meta({ id: 'DdsRecord' }).nullable().describe('Null if it is set aside.'),
  })
  .meta({ id: 'DdsMessage' });

export const DdsMessageDetailView = DdsMessageView.extend({
  raw: z.string().describe('The XML as it stood in the file.'),
  versions: z.array(stored.extend({ status })).describe('Every version of the message, this one too.'),
}).meta({ id: 'DdsMessageDetail' });

export const SecurityQuery = ListQuery.extend({
  businessDate: isoDate.optional(),
  cusip: text(100).optional(),
  symbol: text(100).optional(),
  reportId: text(100).optional().describe("OCC's ids recur from day to day, so give `businessDate` with it."),
  fileId: id.optional(),
});
export const PositionQuery = SecurityQuery.extend({ member: memberNumber.optional() });
export const TradeQuery = PositionQuery.extend({ tradeId: text(100).optional() });
export const DdsMessageQuery = TradeQuery.extend({
  type: anyOf(MESSAGE_TYPES).optional(),
  status: anyOf(MESSAGE_STATUSES).optional(),
});
export type DdsMessageQuery = z.output<typeof DdsMessageQuery>;
