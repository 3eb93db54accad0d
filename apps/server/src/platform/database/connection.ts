import pg from 'pg';
import { DefaultNamingStrategy, type DataSourceOptions } from 'typeorm';
import { migrations } from '#migrations';
import { log } from '../process/log.js';
import { clientsOf, CONNECT_SECONDS, secondsForEach } from './connection/client.js';
import { readDatabaseUrl, SESSION_LIMITS } from './connection/database-url.js';
import type { Purpose } from './connection/session.js';
import type { DatabaseSettings } from './database.settings.js';

// pg would make a date a local midnight, which is another day in some time zones.
pg.types.setTypeParser(pg.types.builtins.DATE, (date) => date);

export const snakeCase = (name: string): string => name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase();

class SnakeCaseColumns extends DefaultNamingStrategy {
  override columnName(property: string, custom: string | undefined): string {
    return custom ?? snakeCase(property);
  }
}

/** What the code relies on, whatever the server's, the role's or the URL's own defaults. */
const SESSION = {
  DateStyle: 'ISO',
  IntervalStyle: 'postgres',
  bytea_output: 'hex',
  // A statement that follows a lock must see what the lock's last holder committed.
  default_transaction_isolation: 'read committed',
  // Compiling a plan takes longer than any of our queries gains from it.
  jit: 'off',
};

export function poolOptions(
  { databaseUrl = '', database }: DatabaseSettings,
  { parameters, onlyReads = false }: Partial<Purpose> = {},
) {
  const url = readDatabaseUrl(databaseUrl);
  const session: Purpose['parameters'] = {
    ...SESSION,
    idle_in_transaction_session_timeout: `${database.idleTransactionSeconds}s`,
    ...parameters,
  };
  for (const name of SESSION_LIMITS) if (url.parameters[name]) session[name] = url.parameters[name];
  return {
    Client: clientsOf(url, { parameters: session, onlyReads }),
    // Also the longest wait for a free connection.
    connectionTimeoutMillis: Math.max(CONNECT_SECONDS, secondsForEach(url) * url.hosts.length + 1) * 1000,
  } satisfies pg.PoolConfig;
}

export function dataSourceOptions(settings: DatabaseSettings, purpose?: Partial<Purpose>) {
  return {
    type: 'postgres',
    migrations,
    namingStrategy: new SnakeCaseColumns(),
    installExtensions: false,
    poolSize: settings.database.poolSize,
    poolErrorHandler: (err: unknown) => log.warn({ err }, 'Lost a database connection'),
    extra: poolOptions(settings, purpose),
  } satisfies DataSourceOptions;
}
