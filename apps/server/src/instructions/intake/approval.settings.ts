import { z } from 'zod';
import { INSTRUCTION_TYPES } from '#libs/occ/instructions';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { positiveCount, section } from '../../platform/settings/values.js';

const approval = section({
  rules: z
    .array(
      z.strictObject({
        type: z.enum(INSTRUCTION_TYPES).optional(),
        minQuantity: z.int().min(0).optional(),
        minDollars: z.int().positive().optional(),
      }),
    )
    .default([])
    .describe(
      'What needs a second person, such as `[{"type":"exercise"},{"minQuantity":1000},{"minDollars":50000}]`. A rule must fit in all that it gives.',
    ),
  duplicates: z.boolean().default(false).describe('Whether a likely duplicate needs a second person.'),
  warnings: z
    .array(z.string())
    .default([])
    .describe('Codes of the warnings that need a second person, such as `unknown-member`.'),
  warnMinutes: positiveCount
    .default(30)
    .describe('How long before its cut-off a waiting instruction becomes an exception.'),
});

export class ApprovalSettings extends featureSettings({ approval }) {}
