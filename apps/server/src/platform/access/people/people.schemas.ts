import { z } from 'zod';
import { ROLES } from '../../http/caller.js';
import { instant, memberLimit } from '../../http/schemas.js';
import { SIGN_IN_WAYS } from './person.entity.js';

export const personName = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[\w.@+'-]{1,128}$/, "Expected up to 128 letters, digits or any of . _ - @ + '");

export const newPassword = z.string().min(12, 'Expected at least 12 characters').max(1000);

export const PersonView = z
  .object({
    id: z.string(),
    name: z.string(),
    role: z.enum(ROLES),
    members: z.array(z.string()).nullable(),
    signsInWith: z.enum(SIGN_IN_WAYS),
    mustChangePassword: z.boolean(),
    createdBy: z.string(),
    createdAt: instant,
    lastSignedInAt: instant.nullable(),
    disabledAt: instant.nullable(),
  })
  .meta({ id: 'Person' });

export const PersonWithPasswordView = PersonView.extend({
  temporaryPassword: z.string().nullable().describe('Shown this once. It must be changed at the first sign-in.'),
});

export const PersonReset = z.strictObject({
  password: newPassword.optional().describe('Without it, a temporary one is made.'),
});
export type PersonReset = z.output<typeof PersonReset>;

export const NewPerson = PersonReset.extend({
  name: personName.describe('What they sign in as. It never changes.'),
  role: z.enum(ROLES),
  members: memberLimit,
  signsInWith: z.enum(SIGN_IN_WAYS).default('password'),
});
export type NewPerson = z.output<typeof NewPerson>;

export const PersonChange = z.strictObject({ role: z.enum(ROLES).optional(), members: memberLimit });
export type PersonChange = z.output<typeof PersonChange>;
