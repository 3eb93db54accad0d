import { z } from 'zod';
import { ListQuery } from '../../platform/http/listing.js';
import { memberNumber } from '../../platform/http/schemas.js';
import { AuditEntryView } from '../audit/audit.schemas.js';

export const typePattern = z
  .string()
  .regex(/^[a-z-]+\.([a-z-]+|\*)$/, 'Expected a type such as batch.sent, or all of a subject, such as batch.*');

export const EventView = z
  .object({
    position: z.int().describe('Its place in the feed, which never changes.'),
    type: z.string().describe('`subject.action`, such as `instruction.accepted`.'),
    ...AuditEntryView.shape,
    reference: z.string().nullable().describe("The firm's own id, where the subject is an instruction that has one."),
  })
  .meta({ id: 'Event' });
export type Event = z.output<typeof EventView>;

export const EventQuery = ListQuery.omit({ format: true }).extend({
  start: z.enum(['earliest', 'latest']).default('earliest').describe('Where to begin when there is no cursor.'),
  type: z
    .string()
    .transform((list) => list.split(','))
    .pipe(z.array(typePattern))
    .optional()
    .describe('Types such as `batch.sent` or `batch.*`, with commas between.'),
  member: memberNumber.optional(),
});
export type EventQuery = z.output<typeof EventQuery>;

export const EventPage = z.object({
  items: z.array(EventView),
  nextCursor: z.string().describe('Never null: keep it, and ask again with it.'),
  hasMore: z.boolean().describe('False once the end of the feed is reached, for now.'),
});
