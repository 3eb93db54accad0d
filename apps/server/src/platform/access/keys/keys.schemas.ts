import { z } from 'zod';
import { ROLES } from '../../http/caller.js';
import { instant, memberLimit } from '../../http/schemas.js';

export const KeyView = z
  .object({
    id: z.string(),
    name: z.string(),
    role: z.enum(ROLES),
    members: z.array(z.string()).nullable(),
    createdBy: z.string(),
    createdAt: instant,
    expiresAt: instant.nullable(),
    revokedAt: instant.nullable(),
  })
  .meta({ id: 'Key' });

export const NewKeyView = KeyView.extend({ key: z.string().describe('Shown this once. Only its hash is kept.') });

export const NewKey = z.strictObject({
  name: z
    .string()
    .regex(/^[\w.-]{1,64}$/, 'Expected up to 64 letters, digits, dots, dashes or underscores')
    .describe('Who uses it. Keys of one name are one actor, so a key can be replaced without a gap.'),
  role: z.enum(ROLES),
  members: memberLimit,
  expiresAt: z.iso.datetime({ offset: true }).nullish(),
});
export type NewKey = z.output<typeof NewKey>;
