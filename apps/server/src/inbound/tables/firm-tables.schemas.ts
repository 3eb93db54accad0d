import { z } from 'zod';
import { FileQuery, FindingView, instant, isoDate } from '../../platform/http/schemas.js';

export const TableOptions = FileQuery.extend({
  businessDate: isoDate.optional().describe('By default, the date in its rows, or else the current business date.'),
});
export type TableOptions = z.output<typeof TableOptions>;

export const FirmTableView = z
  .object({
    id: z.string(),
    name: z.string(),
    sha256: z.string(),
    size: z.int(),
    businessDate: z.string(),
    members: z.array(z.string()).describe('Those whose positions it replaces for that date.'),
    count: z.int().describe('Of its positions, or its prices.'),
    findings: z.array(FindingView).describe('Warnings.'),
    receivedBy: z.string(),
    receivedAt: instant,
  })
  .meta({ id: 'FirmTable' });
