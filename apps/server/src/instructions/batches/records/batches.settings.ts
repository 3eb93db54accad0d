import { z } from 'zod';
import { MAX_BATCH_MESSAGES } from '#libs/occ/instructions';
import { featureSettings } from '../../../platform/settings/feature-settings.js';
import { positiveCount, section, timeOfDay } from '../../../platform/settings/values.js';
import { isNameTemplate } from './file-name.js';

const batches = section({
  everySeconds: z
    .int()
    .min(0)
    .max(86_400)
    .default(180)
    .describe('How often what is queued is sent, on open days. 0 switches this off.'),
  times: z.array(timeOfDay).default([]).describe('Chicago times at which what is queued is also sent, on open days.'),
  minutesBeforeCutOff: positiveCount
    .max(240)
    .default(5)
    .describe('The last run comes this long before each cut-off. From then on, its types go as they come.'),
  warnMinutes: positiveCount
    .max(720)
    .default(30)
    .describe('How long before a cut-off a pause, or an instruction that is held up, becomes an exception.'),
  fileName: z
    .string()
    .refine(
      isNameTemplate,
      'Expected {member}, {date} and {sequence} once each, among letters, digits and . _ -, with no dot first',
    )
    .default('{member}-{date}-{sequence}.xml')
    .describe('`{date}` is YYYYMMDD. `{sequence}` counts from 0001 for each member and business date.'),
  singleLine: z.boolean().default(false).describe('Write the whole file on one line, not each message on its own.'),
  maxInstructions: positiveCount
    .max(MAX_BATCH_MESSAGES)
    .default(250_000)
    .describe('The most instructions in one file. The rest follow in the next.'),
  delivery: z
    .enum(['rename', 'direct'])
    .default('rename')
    .describe(
      '`rename` uploads under a temporary name and verifies first. `direct` only writes the final name, for a mailbox server.',
    ),
  temporaryFolder: z
    .string()
    .regex(/^(?!\.+$)[\w.-]+$/, 'Expected the name of one folder, such as tmp')
    .optional()
    .describe('A sub-folder of the outbound one to upload into. Without it, uploads have hidden names.'),
  maxRetrySeconds: positiveCount
    .max(3600)
    .default(30)
    .describe('The wait after a failed attempt starts at a second, and doubles up to this.'),
  concurrency: positiveCount.default(4).describe("How many members' batches a node delivers at once."),
});

export class BatchesSettings extends featureSettings({ batches }) {}
