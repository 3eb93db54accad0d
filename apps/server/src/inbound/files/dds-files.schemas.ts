import { z } from 'zod';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, FindingView, instant, isoDate, text } from '../../platform/http/schemas.js';
import { FileCounts } from './counts.js';
import { FILE_SOURCES, FILE_STATUSES } from './inbound-file.entity.js';
import { Withdrawal } from './withdrawal.js';

export const DdsFileView = z
  .object({
    id: z.string(),
    name: z.string().describe('The name under which its bytes first came.'),
    sha256: z.string(),
    size: z.int(),
    kind: z.string().describe('`dds`, or another kind of file that comes the same way.'),
    source: z.enum(FILE_SOURCES),
    status: z.enum(FILE_STATUSES).describe('`received`: it is archived, and waits to be stored.'),
    reason: z.string().nullable().describe('Why it is quarantined or withdrawn.'),
    businessDates: z.array(z.string()),
    counts: FileCounts.describe('From when it was last stored.'),
    receivedBy: z.string(),
    receivedAt: instant,
    processedAt: instant.nullable(),
  })
  .meta({ id: 'DdsFile' });

export const DdsFileDetailView = DdsFileView.extend({
  findings: z.array(FindingView).describe('Up to 1,000, errors first.'),
  withdrawal: Withdrawal.nullable().describe(
    'Null unless it is withdrawn, and for a caller limited to certain members.',
  ),
  passedOver: z
    .record(z.string(), z.int())
    .nullable()
    .describe('For a file of fills: its messages and lines that are no report, by reason. They are not in `counts`.'),
}).meta({ id: 'DdsFileDetail' });

export const DdsFileReceiptView = DdsFileDetailView.extend({
  repeated: z.boolean().describe('The same bytes were received before. This is that file, and nothing changed now.'),
}).meta({ id: 'DdsFileReceipt' });

export const DdsFileQuery = ListQuery.extend({
  status: anyOf(FILE_STATUSES).optional(),
  kind: text(100).optional(),
  name: text(255).optional(),
  sha256: z.hash('sha256').toLowerCase().optional(),
  businessDate: isoDate.optional(),
});
export type DdsFileQuery = z.output<typeof DdsFileQuery>;
