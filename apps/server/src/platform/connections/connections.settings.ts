import { z } from 'zod';
import { transportLocation } from '#libs/files/transport';
import { featureSettings } from '../settings/feature-settings.js';
import { dataDir, positiveCount, secret, section } from '../settings/values.js';

/** Secret, since it may hold a password. */
const folderUrl = (description: string) =>
  secret(description).superRefine((url, context) => {
    try {
      if (url) transportLocation(url);
    } catch (error) {
      context.addIssue((error as Error).message);
    }
  });

const fingerprint = z
  .string()
  .regex(
    /^SHA256:[A-Za-z\d+/]{43}=?$/,
    'Expected a fingerprint as `ssh-keygen -l` prints it: SHA256: and 43 characters',
  );

const login = (whose: string) => ({
  hostKeys: z
    .array(fingerprint)
    .optional()
    .describe(`The \`SHA256:…\` fingerprints that ${whose} may show. With none, there is no connection.`),
  keyFile: z.string().min(1).optional().describe(`A file with the private key for ${whose}, in OpenSSH or PEM form.`),
  passphrase: secret('The passphrase of that key.'),
  password: secret(`The password for ${whose}, unless its URL has one.`),
});

const sftp = section({
  ...login('the SFTP server'),
  timeoutSeconds: positiveCount.max(3600).default(30).describe('How long a server may stay silent at any step.'),
  requestsInFlight: positiveCount
    .default(32)
    .describe('Reads or writes sent ahead of their replies. 1 suits a server that mixes them up.'),
  inbound: section(login('a separate inbound server')),
});

export class ConnectionsSettings extends featureSettings({
  dataDir,
  outbound: folderUrl('Where batches go: a `file:` or `sftp:` URL. By default, `outbound` in the data folder.'),
  inbound: folderUrl('Where DDS files come from: a `file:` or `sftp:` URL. By default, `inbound` in the data folder.'),
  sftp,
}) {}
