import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { diagnose } from '#server/doctor';
import { clearpost } from '../support/command.js';
import { newDatabase, query } from '../support/database.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { startService } from '../support/service.js';
import { sftpServer } from '../support/sftp.js';
import { startMailServer } from './mail-server.js';
import { listen } from './receiver.js';

const configOf = (settings) => scratchFile('config.json', JSON.stringify({ dataDir: scratchFolder(), ...settings }));
const examine = (settings) => diagnose({}, configOf(settings));
/** What a report says of one thing, as a person would read it. */
const said = ({ checks }, about) =>
  checks
    .filter(({ name }) => name === about)
    .map(({ status, detail, advice }) => `${status}: ${detail} ${advice ?? ''}`)
    .join('\n');

async function startProvider(issuerOf = (url) => url) {
  const { url } = await listen((_, response) => {
    const endpoints = { authorization_endpoint: url, token_endpoint: url, jwks_uri: url };
    response.setHeader('content-type', 'application/json').end(JSON.stringify({ issuer: issuerOf(url), ...endpoints }));
  });
  return url;
}

test('a sound installation passes, and nothing is written at OCC or sent to anyone', async () => {
  const [occ, { mails, smtp }] = [await sftpServer(), await startMailServer()];
  const report = await examine({
    databaseUrl: await newDatabase(),
    maxFileMegabytes: 1,
    outbound: occ.url('out'),
    inbound: occ.url('in'),
    sftp: occ.options,
    publicUrl: 'https://clearpost.example',
    oidc: { issuer: await startProvider(), clientId: 'clearpost' },
    calendar: { cutOffs: { default: '19:00' } },
    dds: { expected: [{ type: 'stock-loan-position', by: '02:00' }] },
    notifications: { smtp, channels: [{ name: 'office', type: 'email', to: ['a@firm.example'] }] },
  });
  // The suite's PostgreSQL does not wait for its disk.
  expect(report.checks.filter(({ status }) => status !== 'ok')).toMatchObject([
    { name: 'database', status: 'warning', advice: 'Switch on fsync and synchronous_commit.' },
  ]);
  expect([...new Set(report.checks.map(({ name }) => name))].join(' ')).toBe(
    'settings database disk outbound inbound http sign-in cut-offs reports notices',
  );
  expect(said(report, 'sign-in')).toContain('https://clearpost.example/auth/oidc/callback');
  expect(occ.steps.length).toBeGreaterThan(0);
  expect(occ.steps.filter(({ operation }) => /^(open|write|rename|remove|mkdir)$/.test(operation))).toEqual([]);
  expect([report.ok, mails]).toEqual([true, []]);
});

test('everything that is wrong is named at once, with how to mend it and without a secret', async () => {
  const [occ, { smtp }] = [await sftpServer(), await startMailServer()];
  const report = await examine({
    databaseUrl: (await newDatabase()).replace('@', 'HUSH@'),
    dataDir: scratchFile('not-a-folder', ''),
    outbound: occ.url('out'),
    inbound: occ.url('in'),
    sftp: { ...occ.options, password: 'HUSH', inbound: { hostKeys: [`SHA256:${'A'.repeat(43)}`] } },
    tls: { certFile: 'HUSH', keyFile: 'HUSH' },
    publicUrl: 'https://clearpost.example',
    oidc: { issuer: await startProvider((url) => `${url}/tenant`), clientId: 'clearpost', clientSecret: 'HUSH' },
    approval: { warnings: ['unknown-membr'] },
    calendar: { cutOffs: { exercise: '19:00' } },
    dds: { schedule: '*/5 6-24 * * 1-5' },
    notifications: {
      smtp: { ...smtp, user: 'clearpost', password: 'HUSH' },
      channels: [{ name: 'office', type: 'email', to: ['a@firm.example'], members: ['123'] }],
    },
  });
  const expected = {
    settings: /^error: dds\.schedule \(CLEARPOST_DDS_SCHEDULE\).*6-24/,
    reports: /^skipped/,
    approval: /^error.*Did you mean unknown-member/,
    database: /^error.*password authentication failed.*Check the user/,
    disk: /^error.*no folder/,
    outbound: /^error.*password/,
    inbound: /^error.*sftp\.(inbound\.)?hostKeys/,
    http: /^error.*tls\.certFile/,
    'sign-in': /^error.*\/tenant.*oidc\.issuer/,
    'cut-offs': /^warning: There is no cut-off for (?!.* exercise,)/,
    notices: /^error.*refused the login.*\nwarning: No channel/,
  };
  for (const [name, pattern] of Object.entries(expected)) expect(said(report, name)).toMatch(pattern);
  expect(report.checks.filter(({ status, advice }) => /error|warning/.test(status) && !advice)).toEqual([]);
  expect([report.ok, JSON.stringify(report).includes('HUSH')]).toEqual([false, false]);
});

test('a database that is not migrated, or not there, is left as it is', async () => {
  const databaseUrl = await newDatabase({ migrated: false });
  const ofDatabase = async (settings) => said(await examine(settings), 'database');
  expect(await ofDatabase({ databaseUrl })).toMatch(/warning: It lacks \d+ migrations/);
  expect(await ofDatabase({ databaseUrl, database: { migrate: false } })).toMatch(/error.*clearpost migrate/);
  expect(await ofDatabase({ databaseUrl: `${databaseUrl}?application_name=x&sslmod=require` })).toMatch(
    /error: The application_name[^]*warning.*Did you mean sslmode/,
  );
  expect(await query(databaseUrl, `SELECT FROM pg_class WHERE oid >= 16384`)).toEqual([]);
  expect(await ofDatabase({ databaseUrl: 'mysql://db/x' })).toMatch(/^skipped/);

  const dataDir = scratchFolder();
  mkdirSync(join(dataDir, 'postgres/data'), { recursive: true });
  writeFileSync(join(dataDir, 'postgres/data/PG_VERSION'), '17\n');
  expect(await ofDatabase({ dataDir })).toMatch(/^error.*PostgreSQL 17.*clearpost backup/);
  writeFileSync(join(dataDir, 'postgres/data/PG_VERSION'), '18\n');
  expect(await ofDatabase({ dataDir })).toMatch(/^skipped: The embedded database is not running/);
  expect(readdirSync(dataDir, { recursive: true })).toHaveLength(3);
});

test('the command exits with 0 for warnings, 1 for an error and 2 for a missing file, and makes no folder', async () => {
  const parent = scratchFolder();
  const env = { CLEARPOST_DATA_DIR: join(parent, 'data') };
  const fresh = await clearpost(['doctor'], { env });
  expect(fresh).toMatchObject({ code: 0, stderr: '' });
  expect(fresh.stdout).toMatch(/^warning +cut-offs +There is no cut-off.*\n +→ .*calendar\.cutOffs/m);

  const outbound = pathToFileURL(join(parent, 'unmounted')).href;
  const broken = await clearpost(['doctor', '--json'], { env: { ...env, CLEARPOST_OUTBOUND: outbound } });
  expect([broken.code, said(JSON.parse(broken.stdout), 'outbound')]).toEqual([
    1,
    expect.stringMatching(/^error.*mount/),
  ]);
  expect((await clearpost(['doctor', '--config', join(parent, 'none.json')])).code).toBe(2);
  expect(readdirSync(parent)).toEqual([]);
  expect(said(await diagnose({}, scratchFile('config.json', '{ port')), 'settings')).toMatch(/^error.*not valid JSON/);
});

test('a running node makes the same checks', async () => {
  const api = await startService();
  const { body } = await api.post('/v1/doctor');
  expect([body.ok, said(body, 'database')]).toEqual([true, expect.stringContaining('ok: It is migrated')]);
  expect(said(body, 'outbound')).toMatch(/^ok.*\nwarning.*not to OCC/);
  expect(readdirSync(join(api.settings.dataDir, 'outbound'))).toEqual([]);
});
