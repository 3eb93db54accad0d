import { z } from 'zod';
import { canonicalDecimal } from '#libs/base/decimal';
import { ALLOCATION_METHODS, RESTATED_PRODUCTS } from '#libs/cfe';
import { isoDate, memberNumber, text } from '../../platform/http/schemas.js';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { positiveCount, section } from '../../platform/settings/values.js';

export const ClearingAccount = z.strictObject({
  member: memberNumber,
  type: z.enum(['C', 'F', 'M']),
  subAccount: text(15).optional(),
  customerAccount: text(10).optional(),
});

const strike = z
  .union([z.string(), z.number()])
  .transform((given) => canonicalDecimal(String(given)) ?? '')
  .refine((decimal) => /^\d{1,5}(\.\d{1,9})?$/.test(decimal), 'Expected a strike such as "20.5"');

const instrument = z
  .strictObject({
    symbol: z.string().regex(/^[A-Z\d]{1,6}$/, "Expected OCC's symbol: up to 6 capitals and digits"),
    kind: z.enum(['future', 'call', 'put']),
    contractDate: isoDate,
    strike: strike.optional(),
  })
  .refine(
    ({ kind, strike }) => (kind === 'future') === (strike === undefined),
    'An option needs a strike, and a future must have none',
  );

const rule = z.strictObject({
  name: text(100),
  account: z.string().regex(/^(?!$)[^*]{0,16}\*?$/, "Expected the exchange's account, or its start and then *"),
  method: z.enum(ALLOCATION_METHODS).optional(),
  receivers: z
    .array(z.strictObject({ account: ClearingAccount, share: positiveCount.max(1_000_000) }))
    .min(1)
    .max(100),
});

const fills = section({
  member: memberNumber.optional().describe('The clearing member of a fill whose EFID is not in `members`.'),
  members: z
    .record(z.string().min(1), memberNumber)
    .default({})
    .describe('The clearing member of each EFID, such as `{"CLPT":"00123"}`.'),
  symbols: z
    .record(z.string().min(1), instrument)
    .default({})
    .describe("OCC's contract for a mapped id, for a product and maturity date, or for an option's description."),
  restatedProducts: z
    .array(z.string().min(1))
    .default([...RESTATED_PRODUCTS])
    .describe('Products whose fills wait for a restatement, where the report does not say.'),
  rules: z
    .array(rule)
    .refine((rules) => new Set(rules.map(({ name }) => name)).size === rules.length, 'Two rules have one name')
    .default([])
    .describe('Standing rules that propose allocations by account. The first that fits counts.'),
});

export class FillsSettings extends featureSettings({ fills }) {}
