import { z } from 'zod';
import { ROLES } from '../../http/caller.js';
import { memberNumber } from '../../http/schemas.js';
import { featureSettings } from '../../settings/feature-settings.js';
import { positiveCount, secret, section, serviceUrl } from '../../settings/values.js';

const signIn = section({
  idleMinutes: positiveCount.default(60).describe('A session ends after this long without a request.'),
  sessionHours: positiveCount.default(14).describe('A session ends this long after signing in, however busy.'),
  maxFailures: positiveCount
    .default(5)
    .describe('Failed sign-ins allowed for one name from one address. A name, or an address, has ten times as many.'),
  failureMinutes: positiveCount.default(15).describe('How long a failed sign-in counts.'),
});

const Grant = z.strictObject({
  group: z.string().min(1),
  role: z.enum(ROLES),
  members: z.array(memberNumber).min(1).optional(),
});
export type Grant = z.output<typeof Grant>;

export const CLIENT_AUTHENTICATIONS = ['client_secret_basic', 'client_secret_post'] as const;

const oidc = section({
  issuer: serviceUrl.optional().describe("The firm's OpenID Connect provider. With it, people can sign in there."),
  clientId: z.string().min(1).optional().describe('As registered, with the redirect URI `/auth/oidc/callback`.'),
  clientSecret: secret('Leave it out for a public client.'),
  clientAuthentication: z
    .enum(CLIENT_AUTHENTICATIONS)
    .optional()
    .describe('How the secret is sent. By default, whichever way the provider takes.'),
  label: z.string().min(1).default('Single sign-on').describe('What the sign-in page calls the provider.'),
  scopes: z.array(z.string().min(1)).default(['email', 'profile']).describe('Asked for beside `openid`.'),
  nameClaim: z.string().min(1).default('email').describe("The claim that is a person's name here."),
  groupsClaim: z.string().min(1).default('groups').describe("The claim that lists a person's groups."),
  grants: z
    .array(Grant)
    .default([])
    .describe(
      'Who gets in, as `{ group, role, members? }`; the first that fits counts. With none, only people whom an admin has added.',
    ),
});

export class SignInSettings extends featureSettings({ signIn, oidc }) {}
