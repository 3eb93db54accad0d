import { z } from 'zod';
import { stockLoanSettings as balancing } from '#libs/occ/reconcile';
import { memberNumber } from '../../platform/http/schemas.js';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { section } from '../../platform/settings/values.js';

const stockLoan = section({
  members: z
    .array(memberNumber)
    .min(1)
    .optional()
    .describe('The members to balance. By default, those for which OCC has sent a position or an adjustment.'),
  ...balancing.shape,
});

export class StockLoanSettings extends featureSettings({ stockLoan }) {}
