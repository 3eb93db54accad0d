import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { diagnose } from '#server/doctor';
import { backUp } from '#server/oversight/backup/backup';
import { restore } from '#server/oversight/backup/restore';
import { withDataSource } from '#server/platform/database/migrate';
import { settingsSchema } from '#server/settings';
import { simulate } from '../libs/occ/reconcile/simulated.js';
import { filesOf, startLedger } from '../stock-loan/served.js';
import { clearpost } from '../support/command.js';
import { query } from '../support/database.js';
import { sample } from '../support/instructions.js';
import { scratchFolder } from '../support/scratch.js';
import { startService } from '../support/service.js';
import { PASSWORD, SKIPPED, startPostgres } from './system-postgres.js';

let postgres;
beforeAll(async () => void (postgres = SKIPPED ? undefined : await startPostgres()));
beforeEach(({ skip }) => skip(Boolean(SKIPPED), SKIPPED));
afterAll(() => postgres?.close());

async function newDatabase(name, how = 'OWNER clearpost') {
  await postgres.sql(`CREATE DATABASE ${name} ${how}`);
  return postgres.url(name);
}

const submit = (api, quantity) => api.post('/v1/instructions', sample('exercise', { quantity }));
const WITH_JOBS = { jobs: { enabled: true } };

/** Takes an instruction all the way out, by the node's own jobs. */
async function expectToSend(api, quantity) {
  const { body } = await submit(api, quantity);
  await api.post('/v1/batches', {});
  await expect.poll(async () => (await api.get(`/v1/instructions/${body.id}`)).body.status).toBe('sent');
}

test('a URL connects when psql does, and is encrypted when psql is', async () => {
  const { home, port } = postgres;
  const at = (parameters, user?) => `${postgres.url('postgres', { user })}?${parameters}`;
  const [ours, another] = [`sslrootcert=${home}/server.crt`, `sslrootcert=${home}/client.crt`];
  const identity = `sslcert=${home}/client.crt&sslkey=${home}/client.key`;
  const cases = [
    [at(''), 'tls'],
    [at('sslmode=disable'), 'plain'],
    [at('sslmode=allow'), 'plain'],
    [at('sslmode=allow', 'tls_only'), 'tls'],
    [at('sslmode=disable', 'tls_only'), null],
    [at('sslmode=prefer', 'plain_only'), 'plain'],
    [at('sslmode=require', 'plain_only'), null],
    [at('sslmode=require'), 'tls'],
    [at(`sslmode=require&${ours}`), 'tls'],
    [at(`sslmode=require&${another}`), null],
    [at('sslmode=verify-ca'), null],
    [at(`sslmode=verify-ca&${ours}`), 'tls'],
    [at(`sslmode=verify-ca&${another}`), null],
    [at('sslmode=verify-full'), null],
    [at(`sslmode=verify-full&${ours}`), null],
    [at(`sslmode=verify-full&${ours}&host=localhost&hostaddr=127.0.0.1`), 'tls'],
    [at('sslmode=require', 'by_certificate'), null],
    [at(`sslmode=require&${identity}&sslpassword=opens`, 'by_certificate'), 'tls'],
    [at(`sslmode=require&${identity}&sslpassword=wrong`, 'by_certificate'), null],
    [at('sslmode=require&channel_binding=require'), 'tls'],
    [at('sslmode=disable&channel_binding=require'), null],
    [at('sslmode=require&channel_binding=require', 'by_cleartext'), null],
    [at('ssl_min_protocol_version=TLSv1.3&connect_timeout=60&keepalives_idle=30&gssencmode=disable'), 'tls'],
    [at('options=-c%20statement_timeout%3D1min&target_session_attrs=read-write'), 'tls'],
    [at('options=-c%20no_such%3D1'), null],
    [at(`host=${home}/none,127.0.0.1`), 'tls'],
    [`postgres://clearpost@${encodeURIComponent(home)}:${port}/postgres?sslmode=require`, 'plain'],
  ];
  const ask = `SELECT CASE WHEN ssl THEN 'tls' ELSE 'plain' END AS line FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;
  for (const [databaseUrl, expected] of cases) {
    const line = await withDataSource(settingsSchema.parse({ databaseUrl }), (db) => db.query(ask)).then(
      ([{ line }]) => line,
      (error) => (error.advice ? null : error),
    );
    expect({ line, psql: await postgres.psql(databaseUrl, ask) }, databaseUrl).toEqual({
      line: expected,
      psql: expected,
    });
  }
});

test('through PgBouncer in session mode, jobs run, a thread balances a day, and a backup restores', async () => {
  await newDatabase('pooled');
  await newDatabase('restored');
  const port = await postgres.startPgBouncer('session');
  const api = await startService({ databaseUrl: postgres.url('pooled', { port }), ...WITH_JOBS });
  await expectToSend(api, 1);
  expect((await api.post('/v1/audit/verify', {})).body).toMatchObject({ intact: true });
  await api.stop();

  const ledger = await startLedger({ databaseUrl: api.settings.databaseUrl });
  // Enough to be balanced in a thread, which opens its own connection.
  await ledger.receive(...filesOf(...simulate({ positions: 10_500, days: 1 })));
  expect(await ledger.days()).toMatchObject([{ status: 'balanced' }]);
  await ledger.stop();

  const file = join(scratchFolder(), 'backup');
  await backUp(api.settings, file);
  await restore({ ...api.settings, databaseUrl: postgres.url('restored', { port }) }, file);
  expect(await query(postgres.url('restored'), 'SELECT status FROM instructions')).toEqual([{ status: 'sent' }]);
});

test('with sslmode=require and a schema named in options, the service works in that schema', async () => {
  const url = await newDatabase('shared');
  await query(url, 'CREATE SCHEMA post_trade');
  const databaseUrl = `${url}?sslmode=require&options=-csearch_path%3Dpost_trade`;
  await expectToSend(await startService({ databaseUrl, ...WITH_JOBS }), 1);
  expect(await query(url, `SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
});

test('a database that cannot be used is one plain complaint, with what to do', async () => {
  const fine = await newDatabase('fine');
  const pooled = async (mode) => postgres.url('fine', { port: await postgres.startPgBouncer(mode) });
  const foreign = await newDatabase('taken');
  await query(foreign, `CREATE TABLE migrations AS SELECT 1 AS id, 'create_users' AS migration`);
  const cases = [
    [await newDatabase('latin', `OWNER clearpost ENCODING LATIN1 TEMPLATE template0`), /LATIN1.*CREATE DATABASE/],
    [await newDatabase('not_ours', ''), /permission denied.*owner/],
    [foreign, /another program's migrations/],
    [postgres.url('absent'), /"absent" does not exist.*CREATE DATABASE/],
    [fine.replace(PASSWORD, `${PASSWORD}-wrong`), /password authentication failed.*Check the user/],
    [`${fine}?sslmode=verify-full`, /self-signed certificate.*sslrootcert/],
    [`${fine}?sslrootcert=${postgres.home}/none`, /file that sslrootcert names.*ENOENT/],
    [`${fine}?options=-csearch_path%3Dnone`, /search_path names no schema/],
    [`${fine}?options=-cdefault_transaction_read_only%3Don`, /read-only.*primary/],
    [await pooled('transaction'), /transaction or statement mode.*pool_mode = session/],
    [await pooled('statement'), /transaction or statement mode/],
    [`${await pooled('session')}?options=-cjit%3Doff`, /unsupported startup parameter.*ALTER ROLE/],
  ];
  for (const [url, complaint] of cases) {
    const env = { CLEARPOST_DATABASE_URL: url, CLEARPOST_DATA_DIR: scratchFolder() };
    const { code, stderr } = await clearpost(['migrate'], { env });
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/^clearpost: .*\n$/) });
    expect(stderr).toMatch(complaint);
    expect(stderr).not.toContain(PASSWORD);
  }
  expect(await query(postgres.url('latin'), `SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
});

test('a database in SQL_ASCII, which can be migrated, starts with a warning', async () => {
  const url = await newDatabase('bytes', 'OWNER clearpost ENCODING SQL_ASCII TEMPLATE template0');
  const { code, stderr } = await clearpost(['migrate'], { env: { CLEARPOST_DATABASE_URL: url } });
  expect([code, stderr]).toEqual([0, expect.stringMatching(/"warn".*SQL_ASCII/)]);
});

test('the doctor names a pooler in transaction mode, and a role that could not migrate', async () => {
  const ofDatabase = async (url) => {
    const { checks } = await diagnose({ CLEARPOST_DATABASE_URL: url, CLEARPOST_DATA_DIR: scratchFolder() });
    return checks.filter(({ name }) => name === 'database').map(({ status, detail }) => `${status}: ${detail}`);
  };
  const [first, second] = await ofDatabase(await newDatabase('examined', ''));
  expect([first, second]).toEqual([
    expect.stringMatching(/^ok.*over TLS/),
    expect.stringMatching(/^error.*may not create/),
  ]);
  const pooled = async (mode) => postgres.url('examined', { port: await postgres.startPgBouncer(mode) });
  expect(await ofDatabase(await pooled('transaction'))).toEqual([expect.stringMatching(/^error.*transaction or/)]);
  expect((await ofDatabase(await pooled('session')))[0]).toMatch(/^ok(?!.*TLS)/);
});

// Last, since it leaves the primary demoted.
test('a demoted primary is not ready and is let go, and the node goes on at the promoted standby', async () => {
  await newDatabase('replicated');
  const standby = await postgres.startStandby('standby');
  const databaseUrl = postgres.url('replicated').replace('@', `@127.0.0.1:${standby.port},`);
  const api = await startService({ databaseUrl, ...WITH_JOBS });
  await expectToSend(api, 1);

  await postgres.sql('ALTER SYSTEM SET default_transaction_read_only = on');
  await postgres.sql('SELECT pg_reload_conf()');
  await expect.poll(async () => (await api.get('/health/ready')).status).toBe(503);
  const refused = await submit(api, 2);
  expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1']);
  const kept = `SELECT FROM pg_stat_activity WHERE datname = 'replicated' AND backend_start < now() - interval '2s'`;
  await expect.poll(() => postgres.sql(kept)).toEqual([]);

  const [{ written }] = await postgres.sql('SELECT pg_current_wal_flush_lsn() AS written');
  await expect.poll(() => standby.sql(`SELECT WHERE pg_last_wal_replay_lsn() >= '${written}'`)).toHaveLength(1);
  const backups = scratchFolder();
  await backUp(api.settings, join(backups, 'from-the-standby'));
  expect(readdirSync(backups)).toEqual(['from-the-standby']);

  await standby.sql('SELECT pg_promote()');
  await expect.poll(async () => (await api.get('/health/ready')).status).toBe(200);
  await expectToSend(api, 2);
  expect(readdirSync(join(api.settings.dataDir, 'outbound')).filter((name) => name.endsWith('.xml'))).toHaveLength(2);
});
