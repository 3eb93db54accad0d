import type pg from 'pg';
import { READ_ONLY } from './unusable.js';

export interface Purpose {
  /** Parameters of the session. They are set after the login, at which a pooler would refuse them. */
  parameters: Record<string, string>;
  /** Only then will a standby do. */
  onlyReads: boolean;
}

/** Fails as a write would on a standby or a demoted primary, and writes nothing. */
export const REQUIRE_WRITABLE = `
  DO $$ BEGIN
    IF current_setting('transaction_read_only')::boolean THEN RAISE read_only_sql_transaction; END IF;
  END $$`;

export async function prepareSession(client: pg.Client, { parameters, onlyReads }: Purpose): Promise<void> {
  const { rows } = await client.query<{ readOnly: boolean }>(
    `SELECT count(set_config(key, value, false)), current_setting('transaction_read_only')::boolean AS "readOnly"
     FROM json_each_text($1)`,
    [JSON.stringify(parameters)],
  );
  if (rows[0]?.readOnly && !onlyReads) throw Object.assign(new Error('it is read-only'), { code: READ_ONLY });
}

/** The driver binds the channel if it can, but would also give the password to a server that offers less. */
export function requireChannelBinding({ connection }: pg.Client, isEncrypted: boolean): void {
  let isBound = false;
  const insist = () => isBound || connection.stream.destroy(new Error('it offers no channel binding'));
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    isBound = isEncrypted && mechanisms.includes('SCRAM-SHA-256-PLUS');
    insist();
  });
  let isProven = false;
  connection.on('authenticationSASLFinal', () => (isProven = true));
  for (const message of ['authenticationCleartextPassword', 'authenticationMD5Password', 'authenticationOk']) {
    connection.on(message, () => {
      isBound &&= isProven;
      insist();
    });
  }
}
