import { z } from 'zod';
import { ListQuery } from '../http/listing.js';
import { anyOf, instant, isoDate, memberNumber, text } from '../http/schemas.js';
import { URGENCIES } from './exception-kind.js';
import { EXCEPTION_STATUSES } from './exception.entity.js';

export const ExceptionView = z
  .object({
    id: z.string(),
    kind: z.string().describe('Each kind has an entry in the runbook.'),
    urgency: z.enum(URGENCIES),
    status: z.enum(EXCEPTION_STATUSES),
    message: z.string(),
    member: z.string().nullable(),
    businessDate: z.string().nullable(),
    subject: z.string().nullable().describe('What it is about, such as `batch` or `instruction`.'),
    subjectId: z.string().nullable(),
    dismissible: z.boolean(),
    raisedAt: instant,
    dismissedBy: z.string().nullable(),
    dismissalReason: z.string().nullable(),
    resolvedAt: instant.nullable(),
  })
  .meta({ id: 'Exception' });

export const ExceptionQuery = ListQuery.extend({
  status: anyOf(EXCEPTION_STATUSES).prefault('open'),
  kind: text(100).optional(),
  member: memberNumber.optional(),
  businessDate: isoDate.optional(),
  subject: text(100).optional(),
  subjectId: text(100).optional(),
});
export type ExceptionQuery = z.output<typeof ExceptionQuery>;
