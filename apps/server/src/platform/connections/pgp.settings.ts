import { z } from 'zod';
import { featureSettings } from '../settings/feature-settings.js';
import { secret, section } from '../settings/values.js';

const file = (description: string) => z.string().min(1).optional().describe(description);

const pgp = section({
  keyFile: file("A file with the firm's private OpenPGP keys. The first signs, and any decrypts."),
  passphrase: secret('The passphrase of those keys.'),
  theirKeyFile: file(
    "A file with the far side's public keys. Batches are encrypted to all that are valid, and any may sign.",
  ),
  outbound: z
    .enum(['plain', 'encrypt', 'sign', 'sign-and-encrypt'])
    .default('plain')
    .describe('What is done to a batch before it leaves.'),
  armor: z.boolean().default(false).describe('Send OpenPGP as ASCII text instead of binary.'),
  requireSignature: z.boolean().default(false).describe('Quarantine a pulled file that the far side has not signed.'),
}).superRefine(({ keyFile, theirKeyFile, outbound, requireSignature }, context) => {
  const missing = (key: string, message: string) => context.addIssue({ code: 'custom', path: [key], message });
  if (!keyFile && outbound.includes('sign')) missing('keyFile', 'Needed to sign');
  if (!theirKeyFile && outbound.includes('encrypt')) missing('theirKeyFile', 'Needed to encrypt');
  if (!theirKeyFile && requireSignature) missing('theirKeyFile', 'Needed to check a signature');
});

export class PgpSettings extends featureSettings({ pgp }) {}
