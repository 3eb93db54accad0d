import { z } from 'zod';
import { ListQuery } from '../../platform/http/listing.js';
import { FindingView, instant, memberNumber, text } from '../../platform/http/schemas.js';

export const AuditEntryView = z
  .object({
    id: z.string(),
    at: instant,
    actor: z.string().describe('`key:NAME`, `person:NAME`, `command:USER`, `anonymous`, or `clearpost` itself.'),
    subject: z.string().describe('What changed, such as `batch`.'),
    subjectId: z.string(),
    action: z.string(),
    member: z.string().nullable(),
    reason: z.string().nullable(),
    data: z.record(z.string(), z.unknown()).nullable(),
  })
  .meta({ id: 'AuditEntry' });

const moment = z.iso.datetime({ offset: true }).optional();

export const AuditQuery = ListQuery.extend({
  actor: text(200).optional(),
  subject: text(100).optional(),
  subjectId: text(200).optional(),
  action: text(100).optional(),
  member: memberNumber.optional(),
  from: moment.describe('From this moment on.'),
  to: moment.describe('Before this moment.'),
});
export type AuditQuery = z.output<typeof AuditQuery>;

export const VerifyOptions = z.strictObject({
  head: z
    .string()
    .regex(/^\d{1,15}:[\da-f]{64}$/, 'Expected POSITION:HASH, as an earlier verification or the log gave it')
    .optional()
    .describe('An earlier head, kept outside the database. The trail must pass through it.'),
});
export type VerifyOptions = z.output<typeof VerifyOptions>;

export const Verification = z
  .object({
    intact: z.boolean(),
    head: z.string().describe('Keep it outside the database, and give it back next time.'),
    entries: z.int(),
    files: z.int(),
    findings: z.array(FindingView).describe('At most 100 from each check.'),
  })
  .meta({ id: 'Verification' });
export type Verification = z.output<typeof Verification>;
