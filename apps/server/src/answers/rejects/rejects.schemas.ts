import { z } from 'zod';
import { isObject } from '#libs/base/collections';
import { InstructionInput, InstructionView, lateReason } from '../../instructions/lifecycle/instructions.schemas.js';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, id, instant, isoDate, memberNumber } from '../../platform/http/schemas.js';
import { REJECT_STATUSES } from './reject.entity.js';

export const RejectView = z
  .object({
    id: z.string().describe('That of the rejected instruction.'),
    status: z.enum(REJECT_STATUSES),
    reason: z.string().nullable().describe('Why it was rejected.'),
    member: z.string(),
    businessDate: z.string(),
    rejectedAt: instant,
    repairId: z.string().nullable().describe('The instruction that repairs it.'),
    settledBy: z.string().nullable().describe('Who repaired or closed it.'),
    settledAt: instant.nullable(),
    closingReason: z.string().nullable(),
    original: InstructionView,
  })
  .meta({ id: 'Reject' });

export const RejectQuery = ListQuery.extend({
  status: anyOf(REJECT_STATUSES).optional(),
  member: memberNumber.optional(),
  businessDate: isoDate.optional(),
  batchId: id.optional(),
});
export type RejectQuery = z.output<typeof RejectQuery>;

export const RepairBody = z
  .strictObject({
    // Not `z.record`, which drops a field named `__proto__` where the check of the repair must refuse it.
    changes: z
      .custom<object>(isObject, 'Expected an object')
      .meta({ type: 'object', additionalProperties: {} })
      .optional()
      .describe('Merged into the original, less its `reference`. Null removes a field.'),
    instruction: InstructionInput.optional().describe('A whole instruction, in place of `changes`.'),
    lateReason,
  })
  .refine(
    ({ changes, instruction }) => !changes || instruction === undefined,
    'Give changes or an instruction, not both',
  );
export type RepairBody = z.output<typeof RepairBody>;
