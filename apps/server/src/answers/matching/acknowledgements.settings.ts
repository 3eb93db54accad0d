import { z } from 'zod';
import { INSTRUCTION_TYPES } from '#libs/occ/instructions';
import { CODE_FIELDS, MEANINGS } from '#libs/occ/reconcile';
import { memberSetting } from '../../platform/http/schemas.js';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { positiveCount, section } from '../../platform/settings/values.js';

const acknowledgements = section({
  members: z
    .array(memberSetting)
    .default([])
    .describe(
      'The members whose answers are read. By default `members`, or else those that have sent an instruction or been offered a give-up.',
    ),
  answerMinutes: positiveCount.default(30).describe('How long OCC has to answer an instruction that is sent.'),
  contraMinutes: positiveCount
    .default(240)
    .describe('How long the other firm has to answer a transfer or an allocation.'),
  silenceMeansAccepted: z
    .array(z.enum(INSTRUCTION_TYPES))
    .default([])
    .describe('The types of which OCC sends you only rejects. With no answer in time, they are presumed accepted.'),
  oldestFirst: z
    .boolean()
    .default(false)
    .describe('Identical instructions take their answers oldest first, even where the evidence does not tell.'),
  exercisesAcceptedTwice: z
    .boolean()
    .default(false)
    .describe(
      'OCC reports a cleared exercise with the same code as its acknowledgement, so only a third acceptance is an exception.',
    ),
  codes: z
    .partialRecord(z.enum(CODE_FIELDS), z.record(z.string(), z.enum(MEANINGS)))
    .default({})
    .describe('Changes to the table of what codes mean, such as `{"AllocRpt.Stat":{"0":"pending"}}`.'),
});

export class AcknowledgementsSettings extends featureSettings({ acknowledgements }) {}
