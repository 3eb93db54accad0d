import { z } from 'zod';
import { memberNumber } from '../../platform/http/schemas.js';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { positiveCount, section } from '../../platform/settings/values.js';
import { typePattern } from '../events/events.schemas.js';

const signingSecret = z
  .templateLiteral(['whsec_', z.base64()], 'Expected whsec_ and then base64')
  .refine((secret) => Buffer.byteLength(secret.slice(6), 'base64') >= 24, 'Expected at least 24 random bytes')
  .meta({ secret: true });

const Target = z.strictObject({
  name: z.string().regex(/^[\w-]{1,64}$/, 'Expected up to 64 letters, digits, dashes or underscores'),
  // Many receivers have a token in their path.
  url: z
    .url({ protocol: /^https?$/, abort: true })
    .refine((url) => !new URL(url).username && !new URL(url).password, 'Expected no user in it: set `authorization`')
    .meta({ secret: true }),
  secret: signingSecret,
  formerSecret: signingSecret.optional(),
  authorization: z
    .string()
    .regex(/^[ -~]+$/, 'Expected the value of an Authorization header')
    .optional()
    .meta({ secret: true }),
  types: z.array(typePattern).min(1).optional(),
  members: z.array(memberNumber).min(1).optional(),
});
export type Target = z.output<typeof Target>;

const webhooks = section({
  targets: z
    .array(Target)
    .refine((targets) => new Set(targets.map(({ name }) => name)).size === targets.length, 'Expected each name once')
    .default([])
    .describe('Who is sent events, as `{ name, url, secret, formerSecret?, authorization?, types?, members? }`.'),
  timeoutSeconds: positiveCount.max(300).default(15).describe('How long a receiver has to answer.'),
  warnAfterFailures: positiveCount.default(5).describe('This many failures in a row are an exception.'),
});

export class WebhooksSettings extends featureSettings({ webhooks }) {}
