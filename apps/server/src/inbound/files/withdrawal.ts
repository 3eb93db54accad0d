import { z } from 'zod';

const NotUndone = z.object({
  subject: z.string().describe("The audit trail's word for it, such as `instruction` or `batch`."),
  subjectId: z.string(),
  member: z.string(),
  businessDate: z.string(),
  message: z.string(),
});
export type NotUndone = z.output<typeof NotUndone>;

export const Withdrawal = z
  .object({
    by: z.string(),
    at: z.string().meta({ format: 'date-time' }),
    undone: z.record(z.string(), z.int()).describe('How many of each kind of thing were changed.'),
    notUndone: z.array(NotUndone).describe('What was done on the strength of the file, and stands.'),
  })
  .meta({ id: 'DdsWithdrawal' });
export type Withdrawal = z.output<typeof Withdrawal>;
