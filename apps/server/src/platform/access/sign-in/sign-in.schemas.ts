import { z } from 'zod';
import { ROLES } from '../../http/caller.js';
import { instant } from '../../http/schemas.js';
import { newPassword } from '../people/people.schemas.js';

const typed = z.string().min(1).max(1000);

export const PasswordSignIn = z.strictObject({ name: typed, password: typed });
export type PasswordSignIn = z.output<typeof PasswordSignIn>;

export const KeySignIn = z.strictObject({ key: typed });
export type KeySignIn = z.output<typeof KeySignIn>;

export const PasswordChange = z
  .strictObject({ currentPassword: typed, newPassword })
  .refine((change) => change.newPassword !== change.currentPassword, {
    path: ['newPassword'],
    message: 'Expected another password than the current one',
  });
export type PasswordChange = z.output<typeof PasswordChange>;

export const SignInMethodsView = z
  .object({
    password: z.boolean().describe('False until someone has a password.'),
    key: z.boolean(),
    oidc: z.object({ label: z.string(), url: z.string().describe('Send the browser here.') }).nullable(),
  })
  .meta({ id: 'SignInMethods' });

export const MeView = z
  .object({
    name: z.string().describe('As the audit trail shows it: `key:NAME` or `person:NAME`.'),
    role: z.enum(ROLES),
    members: z.array(z.string()).nullable(),
    session: z
      .object({
        signedInWith: z.enum(['password', 'oidc', 'key']),
        expiresAt: instant,
        mustChangePassword: z.boolean().describe('Until it is changed, every other route answers 403.'),
      })
      .nullable()
      .describe('Null for a bearer key.'),
  })
  .meta({ id: 'Me' });

export const SessionView = z.object({ me: MeView.nullable() });

export const OidcStart = z.strictObject({
  returnTo: z
    .string()
    .max(2000)
    .regex(/^\/(?![/\\])[!-~]*$/, 'Expected a path on this server')
    .default('/')
    .describe('Where the browser goes once signed in.'),
});
export type OidcStart = z.output<typeof OidcStart>;
