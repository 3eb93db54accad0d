import { existsSync, readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { checkServerIdentity, type ConnectionOptions, createSecureContext, type SecureVersion } from 'node:tls';
import type { DatabaseUrl, Host } from './database-url.js';
import { DatabaseUnusable } from './unusable.js';

/** One way to try: a host, with TLS or without. */
export interface Route {
  host: Host;
  isEncrypted: boolean;
}

/** In libpq's order. */
export function routesOf({ hosts, sslMode }: DatabaseUrl): Route[] {
  const tries = { disable: [false], allow: [false, true], prefer: [true, false] }[sslMode as string] ?? [true];
  return hosts.flatMap((host) =>
    (host.address.startsWith('/') ? [false] : tries).map((isEncrypted) => ({ host, isEncrypted })),
  );
}

export const placeOf = ({ name, port }: Host): string => `${name.includes(':') ? `[${name}]` : name}:${port}`;

/** Where libpq looks for a file that is not named. */
const USUAL_FILES = {
  sslrootcert: 'root.crt',
  sslcrl: 'root.crl',
  sslcert: 'postgresql.crt',
  sslkey: 'postgresql.key',
};

/** The files are read for each connection, so that a certificate can be renewed without a restart. */
export function tlsOf({ sslMode, parameters }: DatabaseUrl, { name }: Host): ConnectionOptions {
  const read = (key: keyof typeof USUAL_FILES) => readFile(key, parameters[key]);
  const trustsSystem = parameters.sslrootcert === 'system';
  const ca = trustsSystem ? undefined : read('sslrootcert');
  const cert = read('sslcert');
  // Anyone can have a certificate from a public authority, so without one's own the name must be checked too.
  const checksName = sslMode === 'verify-full' || trustsSystem || (sslMode === 'verify-ca' && !ca);
  const files = { ca, crl: ca && read('sslcrl'), cert, key: cert && read('sslkey') };
  try {
    return {
      secureContext: createSecureContext({
        ...files,
        passphrase: parameters.sslpassword,
        minVersion: parameters.ssl_min_protocol_version as SecureVersion | undefined,
        maxVersion: parameters.ssl_max_protocol_version as SecureVersion | undefined,
      }),
      servername: isIP(name) ? undefined : name,
      rejectUnauthorized: sslMode !== 'no-verify' && (checksName || Boolean(ca)),
      checkServerIdentity: (_, certificate) => (checksName ? checkServerIdentity(name, certificate) : undefined),
    };
  } catch (error) {
    throw new DatabaseUnusable(
      `Cannot use the certificates for the database: ${(error as Error).message}.`,
      'sslcert and sslkey must be a pair of PEM files, and an encrypted key needs sslpassword.',
    );
  }
}

function readFile(key: keyof typeof USUAL_FILES, named?: string): Buffer | undefined {
  const usual = process.env.HOME && join(process.env.HOME, '.postgresql', USUAL_FILES[key]);
  const path = named ?? (usual && existsSync(usual) ? usual : undefined);
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch (error) {
    throw new DatabaseUnusable(
      `Cannot read the file that ${key} names for the database (${(error as NodeJS.ErrnoException).code}).`,
      'Give its full path, and let the account that runs Clearpost read it.',
    );
  }
}
