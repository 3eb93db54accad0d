import { z } from 'zod';
import { ddsSchemas } from '#libs/occ/dds-schemas';
import { lateReason } from '../../instructions/lifecycle/instructions.schemas.js';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, instant, isoDate, memberNumber } from '../../platform/http/schemas.js';
import { GIVE_UP_STATUSES } from './give-up.entity.js';

const effect = z.enum(['open', 'close']);
const account = { subAccount: z.string().optional(), customerAccount: z.string().optional() };

export const GiveUpView = z
  .object({
    id: z.string(),
    status: z
      .enum(GIVE_UP_STATUSES)
      .describe('`responded`: a claim or refusal is on its way, and OCC has yet to confirm it.'),
    member: z.string().describe('Your member, that it is given up to.'),
    businessDate: z.string(),
    allocationId: z.string(),
    fromMember: z.string().optional(),
    instrument: ddsSchemas['allocation-report'].shape.instrument,
    quantity: z.int().optional(),
    price: z.string().optional(),
    tradeDate: z.string().optional(),
    side: z.enum(['buy', 'sell']).optional().describe("Your side: the opposite of the other member's."),
    account: z.object({ type: z.string().optional(), ...account }).describe('The account that it names.'),
    positionEffect: effect.optional(),
    remarks: z.string().optional(),
    responseId: z.string().nullable().describe('The instruction that claims or refuses it.'),
    messageId: z.string().describe("OCC's report, as in `/v1/dds/messages/:id`."),
    receivedAt: instant,
  })
  .meta({ id: 'GiveUp' });

export const GiveUpQuery = ListQuery.extend({
  status: anyOf(GIVE_UP_STATUSES).optional(),
  member: memberNumber.optional(),
  businessDate: isoDate.optional(),
});
export type GiveUpQuery = z.output<typeof GiveUpQuery>;

export const RefuseBody = z.strictObject({
  remarks: z.string().optional().describe('Sent to OCC, which keeps 25 characters.'),
  reference: z.string().optional(),
  lateReason,
});

export const ClaimBody = RefuseBody.extend({
  account: z
    .strictObject({ type: z.enum(['C', 'F', 'M']), ...account })
    .optional()
    .describe('In place of the account that the give-up names.'),
  positionEffect: effect.optional(),
});
export type ClaimBody = z.output<typeof ClaimBody>;
