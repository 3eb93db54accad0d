import { z } from 'zod';
import { account, businessDate, count, date, decimal, instrument, reportId, text, unknown } from './parts.js';

const heading = { businessDate, reportId: reportId.optional() };
const contracts = z.object({ long: count('Contracts held long.'), short: count('Contracts held short.') });
const expirationDate = date('For an option on a future, it differs from the contract date.').optional();
const isUpdate = z.boolean().describe('Whether the message holds changes only.');
const listing = {
  activationDate: z.iso.date().optional(),
  inactivationDate: z.iso.date().optional(),
  removed: z.boolean().describe('True if OCC withdraws it.').optional(),
};

export const position = z.object({
  type: z.literal('position'),
  ...heading,
  account,
  instrument,
  expirationDate,
  long: count('Contracts held long at the end of the day.'),
  short: count('Contracts held short at the end of the day.'),
  startOfDay: contracts.optional(),
  spread: count('Long contracts deposited for spreads.').optional(),
  exercised: count('Contracts exercised that day.').optional(),
  assigned: count('Contracts assigned that day.').optional(),
  unknown,
});

export const product = z.object({
  type: z.literal('product'),
  ...heading,
  isUpdate,
  symbol: text('The root.'),
  kind: instrument.shape.kind.describe('Absent if the product is calls and puts alike, or does not say.').optional(),
  multiplier: decimal('The premium multiplier.').optional(),
  strikeMultiplier: decimal("A factor on a series' strike.").optional(),
  style: z.enum(['american', 'european']).optional(),
  settlement: z.enum(['physical', 'cash']).optional(),
  isStandard: z.boolean().describe('False for an adjusted contract.').optional(),
  settlesOnOpen: z.boolean().optional(),
  ...listing,
  deliverable: z
    .array(
      z.object({
        symbol: text('Absent for a part that is only cash.').optional(),
        quantity: decimal('Shares or units.').optional(),
        cash: decimal('Dollars.').optional(),
      }),
    )
    .describe('What one contract delivers. Empty if the message does not say.'),
  unknown,
});

export const seriesList = z.object({
  type: z.literal('series-list'),
  ...heading,
  isUpdate,
  series: z.array(instrument.extend({ expirationDate, ...listing })),
  unknown,
});

export const assignment = z.object({
  type: z.literal('assignment'),
  ...heading,
  account,
  instrument,
  quantity: count('Contracts assigned.'),
  underlyingPrice: decimal("The underlying's settlement price.").optional(),
  method: text("OCC's code for how it chose. In standard FIX, R is at random and P pro rata.").optional(),
  unknown,
});
