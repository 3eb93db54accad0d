import { z } from 'zod';
import { ListQuery } from '../../platform/http/listing.js';
import { isoDate, text } from '../../platform/http/schemas.js';

const kind = z.enum(['call', 'put', 'future']);

export const SeriesView = z
  .object({
    symbol: z.string(),
    contractDate: z.string(),
    kind,
    strike: z.string().optional(),
    name: z.string().optional(),
    status: z.enum(['listed', 'not-yet-listed', 'delisted', 'unknown']),
    exchanges: z.array(z.string()).optional().describe('Those that list it or, once delisted, those that did.'),
    from: z.string().optional().describe('When it is to be listed.'),
    since: z.string().optional().describe('When the last exchange delisted it.'),
    changes: z.array(
      z.object({
        exchange: z.string(),
        action: z.enum(['add', 'delete', 'modify']),
        activityDate: z.string(),
        effectiveDate: z.string(),
        fileId: z.string().describe('The file that it first came in, under `/v1/dds/files`.'),
      }),
    ),
  })
  .meta({ id: 'Series' });

export const SeriesQuery = ListQuery.extend({
  symbol: text(6).toUpperCase().optional(),
  contractDate: isoDate.optional(),
  kind: kind.optional(),
  strike: z
    .string()
    .regex(/^\d{1,5}(\.\d{1,9})?$/, 'Expected a strike such as 30.5')
    .optional(),
  exchange: text(4).toUpperCase().optional().describe('Only series that this exchange has changed.'),
  on: isoDate.optional().describe('The date of `status`. By default, the current business date.'),
}).refine(
  ({ symbol, contractDate, kind, strike, exchange }) => symbol ?? contractDate ?? !(kind ?? strike ?? exchange),
  { message: 'Expected a symbol or a contractDate along with kind, strike or exchange', path: ['symbol'] },
);
export type SeriesQuery = z.output<typeof SeriesQuery>;
