import { isoDate, text } from '../../platform/http/schemas.js';
import { z } from 'zod';
import { ListQuery } from '../../platform/http/listing.js';

export const CloseView = z
  .object({
    symbol: z.string(),
    close: z.string(),
    date: z.string(),
    source: z.enum(['occ', 'table']).describe("Only OCC's own decides at expiry."),
  })
  .meta({ id: 'Close' });

export const ClosingPriceView = CloseView.extend({
  estimate: z.boolean().describe("It is not OCC's own."),
  stale: z.boolean().describe('It is of an earlier day than the one asked for.'),
  others: z.array(CloseView.omit({ symbol: true })).describe("That day's close by any source that it outranks."),
}).meta({ id: 'ClosingPrice' });

export const PriceQuery = ListQuery.extend({
  businessDate: isoDate.optional().describe('By default, the current one.'),
  symbol: text(12).toUpperCase().optional(),
});
export type PriceQuery = z.output<typeof PriceQuery>;
