import { z } from 'zod';
import { STATUSES } from '../../instructions/lifecycle/status.js';
import { ListQuery } from '../../platform/http/listing.js';
import { flag, isoDate, memberNumber, text } from '../../platform/http/schemas.js';

export const ClearingAccountView = z
  .object({ member: z.string(), type: z.string(), subAccount: z.string().optional() })
  .meta({ id: 'ClearingAccount' });

export const SeriesNameView = z
  .object({
    symbol: z.string(),
    kind: z.enum(['call', 'put', 'future']),
    contractDate: z.string(),
    strike: z.string().optional(),
  })
  .meta({ id: 'SeriesName' });

export const declarationType = z.enum(['do-not-exercise', 'expiring-exercise']);

export const LiveDeclarationsView = z
  .array(
    z.object({
      id: z.string(),
      type: declarationType,
      quantity: z.int().optional(),
      all: z.boolean().optional(),
      status: z.enum(STATUSES),
    }),
  )
  .describe('The live ones, however they were submitted.');

export const bookSource = z.enum(['firm', 'occ']);

const quantities = { long: z.int(), short: z.int() };

export const HeldPositionView = z
  .object({
    account: ClearingAccountView,
    instrument: SeriesNameView,
    ...quantities,
    source: bookSource.describe("The firm's table for the date counts, or else OCC's last report."),
    date: z.string().describe('Of that source.'),
    occ: z
      .object({ ...quantities, date: z.string() })
      .nullable()
      .describe("What OCC's last report has, where the firm's table counts and there is one."),
    differs: z.boolean().describe("From `occ`. A report of an earlier date lacks the day's trades."),
  })
  .meta({ id: 'Position' });

export const HeldPositionQuery = ListQuery.extend({
  businessDate: isoDate.optional().describe('By default, the current one.'),
  member: memberNumber.optional(),
  symbol: text(6).toUpperCase().optional(),
  differs: flag.describe("Only those on which the firm's table and OCC's report differ."),
});
export type HeldPositionQuery = z.output<typeof HeldPositionQuery>;

export const BookView = z
  .object({ member: z.string(), source: bookSource, businessDate: z.string() })
  .meta({ id: 'PositionBook' });

export const BookQuery = ListQuery.extend({
  businessDate: isoDate.optional().describe('By default, the current one.'),
});
export type BookQuery = z.output<typeof BookQuery>;
