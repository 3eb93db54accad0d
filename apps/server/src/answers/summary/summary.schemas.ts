import { z } from 'zod';
import { INSTRUCTION_TYPES } from '#libs/occ/instructions';
import { STATUSES } from '../../instructions/lifecycle/status.js';
import { isoDate, memberNumber } from '../../platform/http/schemas.js';

const counts = {
  total: z.int(),
  statuses: z.record(z.enum(STATUSES), z.int()),
  presumed: z.int().describe('Of the accepted, those that no answer from OCC confirms.'),
  openRejects: z.int().describe('Of the rejected, those neither repaired nor closed.'),
  accountedFor: z.boolean(),
};

export const SummaryView = z
  .object({
    businessDate: z.string(),
    ...counts,
    accountedFor: z
      .boolean()
      .describe(
        'Every instruction is final, and nothing of the day is open: no reject, answer or give-up, and nothing undone.',
      ),
    openAnswers: z.int().describe('Answers that need a person.'),
    unreadAnswers: z.int().describe('Answers that are stored and about to be matched.'),
    waitingGiveUps: z.int(),
    undone: z
      .int()
      .describe(
        'Open exceptions by which OCC holds something other than was meant: an instruction that ended undone, was overturned or went twice, or rests on a withdrawn file or a changed fill.',
      ),
    types: z.array(z.object({ type: z.enum(INSTRUCTION_TYPES), ...counts })).describe('Those that the day has.'),
  })
  .meta({ id: 'DaySummary' });
export type SummaryView = z.output<typeof SummaryView>;

export const SummaryQuery = z.strictObject({
  businessDate: isoDate.optional().describe('By default, the current one.'),
  member: memberNumber.optional(),
  format: z.enum(['json', 'csv']).default('json').describe('`csv` has a row for each type, and one for `all`.'),
});
export type SummaryQuery = z.output<typeof SummaryQuery>;
