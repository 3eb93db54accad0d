import { z } from 'zod';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, flag, instant, isoDate, memberNumber, reason, text } from '../../platform/http/schemas.js';
import { BATCH_STATUSES, HOLDS } from './records/batch.entity.js';

export const BatchView = z
  .object({
    id: z.string(),
    status: z.enum(BATCH_STATUSES),
    statusReason: z.string().nullable().describe('Why it has this status, or how its last attempt failed.'),
    heldFor: z.enum(HOLDS).nullable(),
    member: z.string(),
    businessDate: z.string(),
    sequence: z.int(),
    fileName: z.string(),
    sha256: z.string(),
    size: z.int(),
    instructionCount: z.int(),
    location: z.string().nullable().describe('The outbound URL that it was uploaded to, without its password.'),
    attempts: z.int(),
    nextAttemptAt: instant.nullable(),
    createdBy: z.string(),
    createdAt: instant,
    sentAt: instant.nullable(),
    inPlaceOf: z
      .string()
      .nullable()
      .describe('The abandoned batch whose remaining instructions, and place in line, it has.'),
    sealedSha256: z.string().nullable().describe('That of the OpenPGP file that leaves in place of the FIXML.'),
  })
  .meta({ id: 'Batch' });

export const BatchDetailView = BatchView.extend({
  waitingFor: z.string().nullable().describe("The id of the member's earlier batch of this date that must go first."),
  timeline: z.array(
    z.object({
      at: instant,
      actor: z.string(),
      action: z.string(),
      reason: z.string().nullable(),
      data: z.record(z.string(), z.unknown()).nullable(),
    }),
  ),
}).meta({ id: 'BatchDetail' });

export const BatchesMade = z.object({ items: z.array(BatchView) });

export const BatchQuery = ListQuery.extend({
  status: anyOf(BATCH_STATUSES).optional(),
  member: memberNumber.optional(),
  businessDate: isoDate.optional(),
  fileName: text(255).optional(),
});
export type BatchQuery = z.output<typeof BatchQuery>;

export const FileOptions = z.object({
  sealed: flag.describe('Give the OpenPGP file, if there is one, instead of its FIXML.'),
});
export type FileOptions = z.output<typeof FileOptions>;

export const SendBody = z.strictObject({ member: memberNumber.optional().describe("Send only this member's.") });
export type SendBody = z.output<typeof SendBody>;

export const AbandonBody = z.strictObject({
  reason,
  requeue: z.boolean().default(false).describe('Put its instructions back in the queue instead of cancelling them.'),
});
export type AbandonBody = z.output<typeof AbandonBody>;

export const SettleBody = z.strictObject({
  outcome: z.enum(['sent', 'not-sent']),
  reason,
  resend: z.boolean().default(true).describe('With `not-sent`: false holds the batch instead of sending it again.'),
  force: z
    .boolean()
    .default(false)
    .describe('With `not-sent`: go on although Clearpost cannot itself make the last upload harmless.'),
});
export type SettleBody = z.output<typeof SettleBody>;

export const PauseBody = z.strictObject({
  reason,
  member: memberNumber.optional().describe('Without it, every member.'),
});
export type PauseBody = z.output<typeof PauseBody>;

export const SendingView = z
  .object({
    pauses: z.array(
      z.object({
        member: z.string().nullable().describe('Null for every member.'),
        reason: z
          .string()
          .nullable()
          .describe("Null where it is the firm's, and the caller is limited to certain members."),
        pausedBy: z.string().nullable(),
        pausedAt: instant,
      }),
    ),
    mayHaveLeft: z.array(z.string()).describe('Batches of paused members that were already at their last step.'),
  })
  .meta({ id: 'Sending' });
export type SendingView = z.output<typeof SendingView>;
