import { z } from 'zod';
import { BOOK_DEFAULTS } from '#libs/occ/book';
import { EXPIRY_DEFAULTS } from '#libs/occ/expiry';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { positiveCount, section } from '../../platform/settings/values.js';

export const positiveDecimal = z.coerce
  .string()
  .regex(/^(?=.*[1-9])\d{1,9}(\.\d{1,9})?$/, 'Expected a decimal above zero');

const expiry = section({
  threshold: positiveDecimal
    .default(EXPIRY_DEFAULTS.threshold)
    .describe('How far in the money OCC exercises by itself, in dollars.'),
  warnDollars: z.coerce
    .string()
    .regex(/^\d{1,12}(\.\d\d?)?$/, 'Expected dollars, such as 1000')
    .default(BOOK_DEFAULTS.warnDollars)
    .describe('A declaration that gives up or loses more than this gets a warning.'),
  nearPercent: positiveDecimal
    .default('1')
    .describe('A position is near the money within this percentage of its strike.'),
  warnMinutes: positiveCount
    .max(720)
    .default(60)
    .describe('How long before declarations are due an undecided or unsettled position becomes an exception.'),
});

export class ExpirySettings extends featureSettings({ expiry }) {}
