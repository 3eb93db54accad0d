import type pg from 'pg';
import { counted } from '#libs/base/findings';
import { readDatabaseUrl } from '../../platform/database/connection/database-url.js';
import { placeOf } from '../../platform/database/connection/routes.js';
import type { DatabaseSettings } from '../../platform/database/database.settings.js';
import { lookAtCluster } from '../../platform/database/embedded/cluster.js';
import { requireFit } from '../../platform/database/fitness.js';
import { pendingMigrations, withDataSource } from '../../platform/database/migrate.js';
import { clientOf, rows, type Transaction } from '../../platform/database/sql.js';
import { isLoopback } from '../../platform/settings/values.js';
import { error, ok, type Result, skipped, those, warning } from './result.js';

const QUEUE_CONNECTIONS = 6;
const CLOCKS_MAY_DIFFER_MS = 5000;

/** Only reads. So it neither makes nor starts the embedded database. */
export async function checkDatabase(settings: DatabaseSettings): Promise<Result[]> {
  const embedded = settings.databaseUrl ? undefined : lookAtCluster(settings.dataDir);
  const databaseUrl = settings.databaseUrl ?? embedded?.url;
  if (!databaseUrl) {
    if (!embedded) return [ok(`The first start will make the embedded database, in ${settings.dataDir}.`)];
    return [skipped('The embedded database is not running.', 'Start the service, and run this again beside it.')];
  }
  const { hosts, warnings } = readDatabaseUrl(databaseUrl);
  const unused = warnings.map((each) => warning(each, 'Correct it in databaseUrl, or take it out.'));
  return withDataSource({ ...settings, databaseUrl }, async (db) => {
    const doubts = await requireFit(db);
    const facts = await db.transaction(factsOf);
    const pending = await pendingMigrations(db.manager);
    const place = `${hosts.map(placeOf).join(' or ')}${facts.encrypted ? ', over TLS' : ''}`;
    return [
      ok(`PostgreSQL ${facts.version} answers at ${place}, and takes writes.`),
      migrationsResult(pending.length, facts, settings),
      ...doubts.map(({ fault, advice = '' }) => warning(fault, advice)),
      ...doubtsOn(facts, settings),
      ...unused,
    ];
  });
}

interface Facts {
  version: string;
  encrypted: boolean;
  isLocal: boolean;
  application: string;
  mayCreate: boolean;
  durable: boolean;
  connections: number;
  /** How far this host's clock is ahead of the server's, beyond what the trip explains. */
  aheadMs: number;
}

async function factsOf(tx: Transaction): Promise<Facts> {
  // Not the server's word, which behind a pooler is of another connection.
  const { ssl, host } = (await clientOf(tx)) as unknown as pg.Client;
  const before = Date.now();
  const [row] = await rows<Omit<Facts, 'aheadMs' | 'encrypted' | 'isLocal'> & { now: Date }>(
    tx,
    `SELECT split_part(current_setting('server_version'), ' ', 1) AS version, clock_timestamp() AS now,
            current_setting('application_name') AS application,
            has_schema_privilege(current_schema(), 'CREATE') AND has_database_privilege(current_database(), 'CREATE') AS "mayCreate",
            current_setting('fsync') = 'on' AND current_setting('synchronous_commit') <> 'off' AS durable,
            least(current_setting('max_connections')::integer,
                  (SELECT nullif(rolconnlimit, -1) FROM pg_roles WHERE rolname = current_user),
                  (SELECT nullif(datconnlimit, -1) FROM pg_database WHERE datname = current_database())) AS connections`,
  );
  const { now, ...facts } = row!;
  const aheadMs = Math.max(before - now.getTime(), Math.min(Date.now() - now.getTime(), 0));
  return { ...facts, aheadMs, encrypted: Boolean(ssl), isLocal: isLoopback(host) || host.startsWith('/') };
}

function migrationsResult(pending: number, { mayCreate }: Facts, { database }: DatabaseSettings): Result {
  if (!pending) return ok('It is migrated for this release.');
  const behind = `It lacks ${counted(pending, 'migration')}`;
  if (!mayCreate)
    return error(
      `${behind}, and this role may not create tables and schemas.`,
      "Make Clearpost's role the owner of the database and of its schema.",
    );
  return database.migrate
    ? warning(`${behind}.`, 'Start the service, which migrates it, or run `clearpost migrate`.')
    : error(`${behind}, and database.migrate is off.`, 'Run `clearpost migrate`.');
}

function doubtsOn(facts: Facts, { database }: DatabaseSettings): Result[] {
  const { application, encrypted, isLocal, durable, connections, aheadMs } = facts;
  const needed = database.poolSize + QUEUE_CONNECTIONS;
  return those(
    !application.startsWith('clearpost') &&
      error(
        'The application_name does not begin with "clearpost", so the service will not start.',
        'Take it out of databaseUrl, or begin it so.',
      ),
    !encrypted &&
      !isLocal &&
      warning('The connection to it is not encrypted.', 'Set sslmode=verify-full in databaseUrl.'),
    !durable &&
      warning(
        'It answers before a commit is on its disk, so after a crash a batch could go twice.',
        'Switch on fsync and synchronous_commit.',
      ),
    connections < needed &&
      warning(
        `It allows ${counted(connections, 'connection')}, and one node may open ${needed}.`,
        'Allow more, or lower database.poolSize.',
      ),
    Math.abs(aheadMs) > CLOCKS_MAY_DIFFER_MS &&
      warning(
        `Its clock and this host's differ by ${Math.round(Math.abs(aheadMs) / 1000)} s.`,
        "Synchronise both. Cut-offs go by this host's.",
      ),
  );
}
