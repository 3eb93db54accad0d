import { z } from 'zod';
import { BREAK_KINDS, DIRECTIONS, MEASURES } from '#libs/occ/reconcile';
import { LARGEST_PAGE, ListQuery } from '../../platform/http/listing.js';
import { anyOf, id, instant, isoDate, memberNumber, reason, text } from '../../platform/http/schemas.js';
import { AccountView, counterpartyNumber } from '../ledger/stock-loan.schemas.js';
import { BREAK_STATUSES } from '../results/break.entity.js';

const figure = z.string().nullable().describe('Null in a `message-count`, for a caller limited to certain members.');

export const BreakView = z
  .object({
    id: z.string(),
    key: z.string().describe('As `clearpost reconcile` gives it.'),
    kind: z.enum(BREAK_KINDS),
    status: z.enum(BREAK_STATUSES),
    businessDate: z.string(),
    member: z.string(),
    account: AccountView.nullable().describe('Null in a break of the whole day.'),
    counterparty: z.string().nullable(),
    cusip: z.string().nullable(),
    direction: z.enum(DIRECTIONS).nullable(),
    tradeId: z.string().optional(),
    measure: z.enum(MEASURES),
    expected: figure,
    actual: figure,
    message: z.string(),
    offsetBy: z.array(z.string()).optional().describe('The keys of the breaks in other accounts that cancel it out.'),
    ageDays: z.int().describe('Calendar days from its business date until today in Chicago, or until it was cleared.'),
    openedAt: instant,
    clearedAt: instant.nullable(),
    explainedBy: z.string().nullable(),
    explainedAt: instant.nullable(),
    explanation: z.string().nullable(),
  })
  .meta({ id: 'StockLoanBreak' });
export type BreakView = z.output<typeof BreakView>;

export const BreakDetailView = BreakView.extend({
  timeline: z.array(
    z.object({
      at: instant,
      actor: z.string(),
      action: z.string().describe('`opened`, `changed`, `explained`, `reopened` or `cleared`.'),
      reason: z.string().nullable(),
      data: z.looseObject({ expected: z.string().optional(), actual: z.string().optional() }),
    }),
  ),
}).meta({ id: 'StockLoanBreakDetail' });

export const BreakQuery = ListQuery.extend({
  status: anyOf(BREAK_STATUSES).prefault('open,explained'),
  kind: anyOf(BREAK_KINDS).optional(),
  member: memberNumber.optional(),
  businessDate: isoDate.optional(),
  cusip: text(100).optional(),
  counterparty: counterpartyNumber.optional(),
  order: z.enum(['newest', 'oldest']).default('newest').describe('By business date.'),
});
export type BreakQuery = z.output<typeof BreakQuery>;

const seen = z.string().nullish().describe('The figure as you saw it. If it has changed since, the answer is 409.');
const Seen = z.strictObject({ id, expected: seen, actual: seen });
export type Seen = z.output<typeof Seen>;

export const ExplainBody = Seen.omit({ id: true }).extend({ reason });
export type ExplainBody = z.output<typeof ExplainBody>;

export const ExplainManyBody = z.strictObject({ breaks: z.array(Seen).min(1).max(LARGEST_PAGE), reason });
export type ExplainManyBody = z.output<typeof ExplainManyBody>;

export const ExplainedView = z.object({ explained: z.int() });
