import { z } from 'zod';
import { ListQuery } from '../../platform/http/listing.js';
import { instant, isoDate } from '../../platform/http/schemas.js';
import { DDS_TYPES } from '../dds/message-types.js';

export const DdsReportView = z
  .object({
    businessDate: z.string(),
    type: z.enum(DDS_TYPES),
    member: z.string().nullable().describe('Set where the report is expected for one member.'),
    status: z.enum(['received', 'awaited', 'overdue']),
    dueAt: instant.nullable().describe('Null unless the settings expect it.'),
    messages: z.int().describe('Each counts once, however often it was repeated or corrected.'),
    firstReceivedAt: instant.nullable(),
    lastReceivedAt: instant.nullable(),
    lastFileId: z.string().nullable(),
  })
  .meta({ id: 'DdsReport' });
export type DdsReportView = z.output<typeof DdsReportView>;

export const DdsReportQuery = ListQuery.extend({
  businessDate: isoDate.optional().describe('By default, the current one.'),
});
export type DdsReportQuery = z.output<typeof DdsReportQuery>;
