import { z } from 'zod';
import { SECOND_DECLARATION } from '#libs/occ/screening';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { positiveCount, section } from '../../platform/settings/values.js';

const instructions = section({
  extraExchanges: z
    .array(z.string().regex(/^[A-Z\d]{4}$/, 'Expected a four-character MIC'))
    .default([])
    .describe('More exchange codes to allow in a CMTA transfer.'),
  requireQuantityWithAll: z
    .boolean()
    .default(false)
    .describe('Demand a quantity on a DNED or EED that covers the whole position.'),
  secondDeclaration: z
    .enum(SECOND_DECLARATION)
    .default('unknown')
    .describe('What OCC does with a second DNED, or a second EED, on one position.'),
  maxPerUpload: positiveCount.default(250_000).describe('The most instructions in one uploaded file.'),
});

export class InstructionsSettings extends featureSettings({ instructions }) {}
