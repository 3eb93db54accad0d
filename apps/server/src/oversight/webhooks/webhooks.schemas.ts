import { z } from 'zod';
import { instant, ReasonBody } from '../../platform/http/schemas.js';
import { PAUSES } from './webhook-state.entity.js';

export const WebhookView = z
  .object({
    name: z.string(),
    origin: z.string().describe('Its URL without the path, which may be secret.'),
    types: z.array(z.string()).nullable(),
    members: z.array(z.string()).nullable(),
    position: z.int().describe('It has had all its events up to this position.'),
    behind: z.int().describe('How many positions are still to go, whether or not their events are for it.'),
    failures: z.int().describe('In a row.'),
    lastError: z.string().nullable(),
    nextAttemptAt: instant.nullable(),
    lastDeliveredAt: instant.nullable(),
    pausedBy: z
      .enum(PAUSES)
      .nullable()
      .describe('`gone` after a 410; `retry-after` if it asked for more than five minutes.'),
  })
  .meta({ id: 'Webhook' });

export const Replay = ReasonBody.extend({
  fromPosition: z.int().min(1).describe('The next to be sent. An earlier one repeats events; a later one skips them.'),
});
export type Replay = z.output<typeof Replay>;
