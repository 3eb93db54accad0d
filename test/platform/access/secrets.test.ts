import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listen, signingSecret } from '../../oversight/receiver.js';
import { client } from '../../support/api.js';
import { BIN } from '../../support/command.js';
import { newDatabase, query } from '../../support/database.js';
import { startProcess } from '../../support/process.js';
import { scratchFile, scratchFolder } from '../../support/scratch.js';
import { startService } from '../../support/service.js';
import { browser } from './browser.js';

test('no secret reaches the log, an answer, the settings dump or the database, even when things fail', async () => {
  const failing = await listen((_, response) => response.writeHead(500).end());
  const databaseUrl = await newDatabase();
  const target = { name: 'ledger', secret: signingSecret(1), formerSecret: signingSecret(2), types: ['key.*'] };
  const config = {
    port: 0,
    logLevel: 'trace',
    dataDir: scratchFolder(),
    databaseUrl,
    adminKey: 'HUSH-admin',
    publicUrl: 'http://clearpost.example',
    inbound: `${failing.url.replace('http://', 'sftp://firm:HUSH-url@')}/in`,
    sftp: { password: 'HUSH-sftp', inbound: { passphrase: 'HUSH-passphrase' }, timeoutSeconds: 1 },
    tls: { passphrase: 'HUSH-tls' },
    oidc: { issuer: failing.url, clientId: 'clearpost', clientSecret: 'HUSH-client' },
    audit: { key: 'HUSH-audit'.repeat(4), formerKeys: ['HUSH-former'] },
    webhooks: { targets: [{ ...target, url: `${failing.url}/HUSH-path`, authorization: 'Bearer HUSH-theirs' }] },
  };
  const node = await startProcess([BIN, 'serve', '--config', scratchFile('config.json', JSON.stringify(config))]);
  const api = client(node.url, config.adminKey);
  const tab = browser(node.url);
  const { key } = (await api.post('/v1/keys', { name: 'desk', role: 'viewer' })).body;
  const { temporaryPassword } = (await api.post('/v1/people', { name: 'operator', role: 'viewer' })).body;
  const answers = [
    await tab.post('/auth/password', { name: 'HUSH-typed-as-name', password: 'HUSH-wrong' }),
    await tab.post('/auth/password', '{"name":"operator","password":HUSH-unquoted}'),
    await tab.post('/auth/password', { name: 'operator', password: temporaryPassword }),
    await tab.post('/v1/me/password', { currentPassword: temporaryPassword, newPassword: 'HUSH-short' }),
    await tab.post('/auth/key', { key }),
    await tab.get('/auth/oidc'),
    await tab.get('/auth/oidc/callback?code=HUSH-code'),
    await client(node.url, 'HUSH-wrong-key').get('/v1/me?key=HUSH-query'),
    await api.post('/v1/dds/pulls'),
  ];
  await expect.poll(async () => (await api.get('/v1/webhooks/ledger')).body.failures).toBeGreaterThan(0);
  await query(databaseUrl, 'ALTER TABLE people ADD CHECK (false) NOT VALID');
  answers.push(await api.post('/v1/people', { name: 'second', role: 'viewer', password: 'HUSH-never-stored' }));
  for (const path of ['keys', 'people', 'webhooks', 'exceptions', 'audit']) answers.push(await api.get(`/v1/${path}`));
  const dump = await api.get('/v1/settings');
  await node.stop();

  expect(dump.body).toMatchObject({ databaseUrl: '[redacted]', webhooks: { targets: [{ name: 'ledger' }] } });
  expect(node.output.stderr).toMatch(/A request failed/);
  const said = [node.output.stdout, node.output.stderr, dump.text, ...answers.map(({ text }) => text)].join('\n');
  const [{ stored }] = await query(databaseUrl, `SELECT schema_to_xml('public', false, false, '')::text AS stored`);
  const made = [key, temporaryPassword, tab.cookies.get('clearpost_session'), new URL(databaseUrl).password];
  for (const secret of ['HUSH', 'hush', target.secret.slice(6), target.formerSecret.slice(6), ...made])
    expect(`${said}\n${stored}`.split('\n').filter((line) => line.includes(secret))).toEqual([]);
  expect(said).not.toContain('scrypt$');
});

test('every answer tells a browser to load nothing from elsewhere and to show it in no frame', async () => {
  const api = await startService();
  for (const path of ['/docs', '/v1/me', '/v1/nothing']) {
    const { headers } = await api.get(path);
    expect(headers.get('content-security-policy')).toMatch(
      /default-src 'self'.*frame-ancestors 'none'.*script-src 'self';/,
    );
    expect(headers.get('content-security-policy')).not.toMatch(/https?:|\*|upgrade/);
    expect([headers.get('x-content-type-options'), headers.get('strict-transport-security')]).toEqual([
      'nosniff',
      null,
    ]);
  }
  expect((await api.get('/v1/me')).headers.get('cache-control')).toBe('no-store');
});

test.skipIf(spawnSync('openssl', ['version']).error)('with a certificate the service speaks only HTTPS', async () => {
  const [certFile, keyFile] = ['cert.pem', 'key.pem'].map((name) => join(scratchFolder(), name));
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-passout', 'pass:opens', '-keyout', keyFile, '-out', certFile], {
    stdio: 'pipe',
  });
  const { url, settings } = await startService({ tls: { certFile, keyFile, passphrase: 'opens' } });

  const [response] = await once(get(`${url}/health/ready`, { ca: readFileSync(certFile), agent: false }), 'response');
  expect([response.resume().statusCode, response.headers['strict-transport-security']]).toEqual([
    200,
    'max-age=31536000',
  ]);
  await expect(fetch(url.replace('https', 'http'))).rejects.toThrow();
  const start = (tls) => startService({ databaseUrl: settings.databaseUrl, tls });
  await expect(start({ certFile })).rejects.toThrow('TLS needs both');
  await expect(start({ certFile, keyFile, passphrase: 'wrong' })).rejects.toThrow('Cannot use the TLS certificate');
});
