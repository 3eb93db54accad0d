import pg from 'pg';
import { DefaultNamingStrategy, type DataSourceOptions } from 'typeorm';
import { migrations } from '#migrations';
import { log } from '../process/log.js';
import type { DatabaseSettings } from './database.settings.js';

// pg would make a date a local midnight, which is another day in some time zones.
pg.types.setTypeParser(pg.types.builtins.DATE, (date) => date);

export const snakeCase = (name: string): string => name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase();

class SnakeCaseColumns extends DefaultNamingStrategy {
  override columnName(property: string, custom: string | undefined): string {
    return custom ?? snakeCase(property);
  }
}

/** A connection can break while nothing listens to it, which would end the process. Its next query fails anyway. */
class Client extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super(config);
    this.on('error', () => {});
  }
}

export function poolOptions({ databaseUrl, database }: DatabaseSettings) {
  return {
    Client,
    connectionString: databaseUrl,
    application_name: 'clearpost',
    connectionTimeoutMillis: 30_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    idle_in_transaction_session_timeout: database.idleTransactionSeconds * 1000,
  } satisfies pg.PoolConfig;
}

export function dataSourceOptions(settings: DatabaseSettings) {
  return {
    type: 'postgres',
    migrations,
    namingStrategy: new SnakeCaseColumns(),
    installExtensions: false,
    poolSize: settings.database.poolSize,
    poolErrorHandler: (err: unknown) => log.warn({ err }, 'Lost a database connection'),
    // Compiling a plan takes longer than any of our queries gains from it.
    extra: { ...poolOptions(settings), options: '-c jit=off -c DateStyle=ISO' },
  } satisfies DataSourceOptions;
}
