import { z } from 'zod';
import { EXPIRY_DEFAULTS } from '#libs/occ/expiry';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { section } from '../../platform/settings/values.js';

export const positiveDecimal = z.coerce
  .string()
  .regex(/^(?=.*[1-9])\d{1,9}(\.\d{1,9})?$/, 'Expected a decimal above zero');

const expiry = section({
  threshold: positiveDecimal
    .default(EXPIRY_DEFAULTS.threshold)
    .describe('How far in the money OCC exercises by itself, in dollars.'),
});

export class ExpirySettings extends featureSettings({ expiry }) {}
