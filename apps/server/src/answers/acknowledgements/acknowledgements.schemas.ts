import { z } from 'zod';
import { ddsSchemas } from '#libs/occ/dds-schemas';
import { MEANINGS, SIDES } from '#libs/occ/reconcile';
import { InstructionView } from '../../instructions/lifecycle/instructions.schemas.js';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, id, instant, isoDate, memberNumber, reason } from '../../platform/http/schemas.js';
import { ACKNOWLEDGEMENT_STATUSES } from '../matching/acknowledgement.entity.js';

export const AcknowledgementView = z
  .object({
    id: z.string(),
    status: z.enum(ACKNOWLEDGEMENT_STATUSES).describe('`unmatched`, `ambiguous` and `conflicting` need a person.'),
    explanation: z.string().nullable().describe('Why it is not simply matched.'),
    meaning: z.enum(MEANINGS).describe('What its codes say.'),
    member: z.string().nullable(),
    side: z.enum(SIDES).describe('Whether `member` began the transaction, or is its other firm.'),
    businessDate: z.string(),
    instructionId: z.string().nullable(),
    messageId: z.string().describe('As in `/v1/dds/messages/:id`.'),
    fileId: z.string(),
    receivedAt: instant,
    decidedBy: z.string().nullable().describe('Who matched or dismissed it by hand.'),
    decisionReason: z.string().nullable(),
    record: z.discriminatedUnion('type', [
      ddsSchemas['position-maintenance-report'],
      ddsSchemas['trade-capture-report'],
      ddsSchemas['allocation-report'],
    ]),
  })
  .meta({ id: 'Acknowledgement' });

export const AcknowledgementDetailView = AcknowledgementView.extend({
  raw: z.string().describe('The XML as it stood in the file.'),
  candidates: z.array(InstructionView).describe('While it needs a person, up to 100 instructions that it may answer.'),
}).meta({ id: 'AcknowledgementDetail' });

export const AcknowledgementQuery = ListQuery.extend({
  status: anyOf(ACKNOWLEDGEMENT_STATUSES).optional(),
  member: memberNumber.optional(),
  businessDate: isoDate.optional(),
  fileId: id.optional(),
  instructionId: id.optional(),
});
export type AcknowledgementQuery = z.output<typeof AcknowledgementQuery>;

export const MatchBody = z.strictObject({ instructionId: id, reason: reason.optional() });
export type MatchBody = z.output<typeof MatchBody>;

export const DismissFileBody = z.strictObject({ fileId: id, reason });
export type DismissFileBody = z.output<typeof DismissFileBody>;

export const OutcomeBody = z.strictObject({
  status: z.enum(['accepted', 'rejected', 'cancelled']).describe('What OCC says became of it.'),
  reason,
});
export type OutcomeBody = z.output<typeof OutcomeBody>;

export const Changed = z.object({ count: z.int().describe('How many were changed.') });
