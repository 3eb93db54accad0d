import { z } from 'zod';
import { CanonicalInstruction } from '../../instructions/lifecycle/instructions.schemas.js';
import { FileQuery, FindingView, isoDate } from '../../platform/http/schemas.js';
import { LiveDeclarationsView } from '../positions/positions.schemas.js';
import { positiveDecimal } from './expiry.settings.js';

export const PlanQuery = FileQuery.extend({
  threshold: positiveDecimal.optional().describe('In place of the setting.'),
  multiplier: positiveDecimal.optional().describe('For positions that give none. By default, 100.'),
  businessDate: isoDate.optional().describe('For positions that give none. By default, the day on which each expires.'),
  format: z
    .enum(['json', 'csv', 'xlsx'])
    .default('json')
    .describe('`csv` and `xlsx` give the declarations, ready to upload.'),
});
export type PlanQuery = z.output<typeof PlanQuery>;

const Decision = z.object({
  sheet: z.string().optional(),
  row: z.int().optional(),
  line: z.int().optional(),
  businessDate: z.string(),
  reference: z.string().optional(),
  account: z.object({ member: z.string(), type: z.string(), subAccount: z.string().optional() }),
  instrument: z.object({
    symbol: z.string(),
    kind: z.string(),
    contractDate: z.string(),
    strike: z.string().optional(),
  }),
  long: z.int(),
  close: z.string(),
  multiplier: z.string(),
  inTheMoneyBy: z.string().describe('Negative when out of the money.'),
  automatic: z.int().describe('Contracts that OCC exercises if it is told nothing.'),
  wanted: z.int(),
  declaration: CanonicalInstruction.nullable(),
  declarations: LiveDeclarationsView,
  willExercise: z.int().nullable().describe('With those declarations alone. Null where it cannot be known.'),
  valueGivenUp: z.string(),
  lossTaken: z.string(),
  doubt: z
    .enum(['adjusted-contract', 'doubtful-close'])
    .optional()
    .describe('With one, `inTheMoneyBy` and `automatic` are only what strike and close suggest.'),
});

export const PlanView = z
  .object({
    threshold: z.string(),
    positions: z.array(Decision),
    totals: z.object({
      declarations: z.int(),
      valueGivenUp: z.string(),
      lossTaken: z.string(),
      inDoubt: z.int().describe('Positions with a `doubt`.'),
      conflicts: z.int().describe('Positions whose live declaration does not give what is wanted.'),
      short: z.int().describe('Rows left out because they are short.'),
    }),
    findings: z.array(FindingView),
  })
  .meta({ id: 'ExpiryPlan' });
