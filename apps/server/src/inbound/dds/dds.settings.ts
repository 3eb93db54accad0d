import { CronExpressionParser } from 'cron-parser';
import { z } from 'zod';
import { memberNumber } from '../../platform/http/schemas.js';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { positiveCount, section, timeOfDay } from '../../platform/settings/values.js';
import { DDS_TYPES } from './message-types.js';

const cronPattern = z
  .string()
  .regex(/^[\w*?#/,-]+( [\w*?#/,-]+){4,5}$/, { error: 'Expected a cron pattern', abort: true })
  .superRefine((pattern, context) => {
    try {
      // The parser that the queue will use.
      CronExpressionParser.parse(pattern);
    } catch (error) {
      context.addIssue({ code: 'custom', message: `"${pattern}" is no cron pattern: ${(error as Error).message}` });
    }
  });

const expectation = z.strictObject({
  type: z.enum(DDS_TYPES),
  by: timeOfDay,
  nextDay: z.boolean().default(false),
  member: memberNumber.optional(),
});
export type Expectation = z.output<typeof expectation>;

const dds = section({
  schedule: z
    .union(
      [positiveCount, cronPattern, z.array(z.union([positiveCount, cronPattern]))],
      'Expected seconds, or one or more cron patterns',
    )
    .default(60)
    .transform((schedule) => [schedule].flat())
    .describe('When to pull: seconds between pulls, or cron patterns in Chicago time. `[]` pulls only on demand.'),
  settleSeconds: z
    .number()
    .min(0)
    .max(60)
    .default(1.5)
    .describe('A pull takes a new file if its size and time stay the same this long. Keep it above 1 for SFTP.'),
  cutOffGraceSeconds: z
    .int()
    .min(0)
    .default(300)
    .describe('A file that ends too soon counts as still being written for this long. Then it is quarantined.'),
  ignore: z
    .array(z.string().min(1))
    .default(['.*', '~*', '*~', '*.tmp', '*.temp', '*.part', '*.partial', '*.filepart', '*.crdownload'])
    .describe('Names that a pull passes over, in any case. `*` stands for any text.'),
  deleteAfterPull: z.boolean().default(false).describe('Delete a file from the inbound folder once it is stored.'),
  expected: z
    .array(expectation)
    .default([])
    .describe(
      'Reports due on each business day by a Chicago time, such as `[{"type":"stock-loan-position","by":"02:00","nextDay":true}]`. An entry may name a `member`.',
    ),
});

export class DdsSettings extends featureSettings({ dds }) {}
