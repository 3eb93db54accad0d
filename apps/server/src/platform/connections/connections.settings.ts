import { z } from 'zod';
import { isHostKeyPin, OLDER_ALGORITHMS, parseProxy, transportLocation } from '#libs/files/transport';
import { featureSettings } from '../settings/feature-settings.js';
import { dataDir, positiveCount, secret, section } from '../settings/values.js';

/** Secret, since it may hold a password. */
const url = (description: string, parse: (text: string) => unknown) =>
  secret(description).superRefine((text, context) => {
    try {
      if (text) parse(text);
    } catch (error) {
      context.addIssue((error as Error).message);
    }
  });
const folderUrl = (description: string) => url(description, transportLocation);

const ENDS_A_LINE = /(?:^|\n)(?:SHA256:|#|.*\sAAAA).*$/;

/** A variable is cut at its commas, and so is the list of names that starts a known_hosts line. */
const wholeLines = (parts: string[]) =>
  parts
    .map((part) => (ENDS_A_LINE.test(part.trim()) ? `${part}\n` : `${part.trim()},`))
    .join('')
    .split(/\r?\n/)
    .filter((line) => !/^\s*(#|$)/.test(line));

const hostKeys = z
  .array(z.string())
  .overwrite(wholeLines)
  .refine(
    (lines) => lines.every(isHostKeyPin),
    'Expected a fingerprint as `ssh-keygen -l` prints it (SHA256: and 43 characters), a public key or a known_hosts line',
  );

const login = (whose: string) => ({
  hostKeys: hostKeys
    .optional()
    .describe(
      `The host keys that ${whose} may show: \`SHA256:…\` fingerprints or known_hosts lines. With none, there is no connection.`,
    ),
  knownHostsFile: z.string().min(1).optional().describe(`A known_hosts file with more such keys for ${whose}.`),
  keyFile: z.string().min(1).optional().describe(`A file with the private key for ${whose}, in OpenSSH or PEM form.`),
  passphrase: secret('The passphrase of that key.'),
  password: secret(`The password for ${whose}, unless its URL has one.`),
  passwordMethod: z
    .enum(['password', 'keyboard-interactive'])
    .optional()
    .describe(`How the password is given if ${whose} offers both ways. By default, the way that has worked before.`),
  olderAlgorithms: z
    .array(z.enum(OLDER_ALGORITHMS))
    .optional()
    .describe(`Weaker algorithms to offer ${whose} after the usual ones.`),
  proxy: url(
    `The way to ${whose}: \`socks5://user:password@host:port\`, the same with \`http:\`, or \`none\`.`,
    (text) => text === 'none' || parseProxy(text),
  ),
});

const sftp = section({
  ...login('the SFTP server'),
  timeoutSeconds: positiveCount.max(3600).default(30).describe('How long a server may stay silent at any step.'),
  requestsInFlight: positiveCount
    .default(32)
    .describe('Reads or writes sent ahead of their replies. 1 suits a server that mixes them up.'),
  loginRetryMinutes: positiveCount
    .max(1440)
    .default(15)
    .describe('The wait after a refused login. It doubles with each refusal in a row, up to 16 times this.'),
  inbound: section(login('a separate inbound server')),
});

export class ConnectionsSettings extends featureSettings({
  dataDir,
  outbound: folderUrl('Where batches go: a `file:` or `sftp:` URL. By default, `outbound` in the data folder.'),
  inbound: folderUrl('Where DDS files come from: a `file:` or `sftp:` URL. By default, `inbound` in the data folder.'),
  sftp,
}) {}
