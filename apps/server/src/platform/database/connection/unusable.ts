import { errorCode } from '../../process/error-code.js';
import { StartError } from '../../process/start-error.js';

/** No connection that is fit for use could be made. At start it is a complaint, and later a 503. */
export class DatabaseUnusable extends StartError {}

export const READ_ONLY = '25006';

/** By the failure's code and message. The first that fits counts. */
const ADVICE: [RegExp, string][] = [
  [/^25006 /, 'Point the URL at the primary, or list every host in it: postgres://user@one,two/clearpost.'],
  [
    /^28P01 |password|SASL auth/i,
    'Check the user and the password in the URL. Write a / ? or % in them as %2F, %3F or %25.',
  ],
  [/unsupported startup parameter/i, 'A pooler takes no options. Take them out of the URL, and use ALTER ROLE … SET.'],
  [/requires a valid client certificate|certificate authentication/, 'Give sslcert and sslkey in the URL.'],
  [/pg_hba|SSL required/, "Check sslmode in the URL, and have the server's pg_hba.conf admit this host and user."],
  [/^28000 /, 'Check the user in the URL.'],
  [
    /^3D000 |no such database/,
    "Check its name, or make it: CREATE DATABASE clearpost OWNER clearpost ENCODING 'UTF8'.",
  ],
  [/^53300 |no more connections/, 'A node opens up to 20 connections. Allow more, or lower database.poolSize.'],
  [/^57P03 /, 'Try again once it has started.'],
  [/^(42704|22023|42601|55P02) /, 'Check the options and time-outs in the URL.'],
  [/^42501 /, "Make Clearpost's role the owner of the database and of its schema."],
  [/does not support SSL/, 'Switch on ssl at the server, or set sslmode=prefer.'],
  [/channel binding/, 'It needs TLS and a SCRAM password. Else set channel_binding=prefer.'],
  [/^ERR_TLS_CERT_ALTNAME/, 'Use the host name that is in its certificate, or sslmode=verify-ca.'],
  [
    /CERT|^UNABLE_TO_/,
    "Name the server's authority with sslrootcert. sslmode=require, without it, encrypts and does not verify.",
  ],
  [/^(ENOTFOUND|EAI_AGAIN) /, 'Check the host name in the URL.'],
  [/^(ECONNREFUSED|ENOENT) /, 'Check the host and the port in the URL, and that PostgreSQL is running there.'],
  [/^E(TIMEDOUT|HOSTUNREACH|NETUNREACH) |timeout/, 'Check the host and the port in the URL, and any firewall between.'],
];

export const adviceOn = (error: Error): string | undefined =>
  ADVICE.find(([pattern]) => pattern.test(`${errorCode(error)} ${error.message}`))?.[1];

export interface FailedTry {
  place: string;
  error: Error;
}

export function cannotConnect(failures: FailedTry[]): DatabaseUnusable {
  const causes = failures.map(({ place, error }) => `${place}: ${error.message || errorCode(error)}`);
  const advice = failures.flatMap(({ error }) => adviceOn(error) ?? []);
  const unusable = new DatabaseUnusable(
    `Cannot connect to the database at ${[...new Set(causes)].join('; at ')}.`,
    [...new Set(advice)].join(' ') || undefined,
  );
  // The queue tells a lost connection from a failed job by the code.
  return Object.assign(unusable, { code: errorCode(failures.at(-1)?.error) });
}
