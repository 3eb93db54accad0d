import { z } from 'zod';

export const Check = z
  .object({
    name: z.string().describe('What was looked at, such as `database`. It may have several results.'),
    status: z.enum(['ok', 'warning', 'error', 'skipped']),
    detail: z.string(),
    advice: z.string().nullable().describe('How to mend it.'),
  })
  .meta({ id: 'DoctorCheck' });
export type Check = z.output<typeof Check>;

export const Report = z
  .object({ ok: z.boolean().describe('Whether no check is an error.'), checks: z.array(Check) })
  .meta({ id: 'DoctorReport' });
export type Report = z.output<typeof Report>;
