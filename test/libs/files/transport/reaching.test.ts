import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { openTransport } from '#libs/files/transport';
import { loadSettings } from '#server/settings';
import { generatePrivateKey, parseKey } from '#simulator/sftp/login';
import { sftpServer } from '../../../support/sftp.js';
import { outcomeOf } from './outcome.js';
import { startProxy } from './proxies.js';

const publicKey = (privateKey) =>
  `${parseKey(privateKey).type} ${parseKey(privateKey).getPublicSSH().toString('base64')}`;

test('a server that wants a key and then a password gets both, and neither will do alone', async () => {
  const privateKey = generatePrivateKey();
  const far = await sftpServer({ authorizedKeys: [privateKey], manners: { login: 'key-then-password' } });
  const logins = [{ privateKey }, {}, { privateKey, password: undefined }, { privateKey, password: 'wrong' }];
  const outcomes = [];
  for (const login of logins) outcomes.push(await outcomeOf(far.url(), { ...far.options, ...login }));
  expect([outcomes, far.server.doorkeeper.wrongPasswords]).toEqual([['ok', 'login', 'login', 'login'], 1]);
});

test('a known_hosts line pins a key only for its own hosts, and not once it is revoked', async () => {
  const privateKey = generatePrivateKey();
  const far = await sftpServer({ privateKey });
  const [key, { port }] = [publicKey(privateKey), new URL(far.url())];
  const pins = {
    ok: [[key], [`other.example,[127.0.0.1]:${port} ${key} a comment`], ['# Old', '', `127.0.0.? ${key}`]],
    'host-key': [
      [`other.example ${key}`],
      [`[127.0.0.1]:1 ${key}`],
      [`127.*,!127.0.0.1 ${key}`],
      [far.server.fingerprint, `@revoked * ${key}`],
      [`@cert-authority * ${key}`],
      [`127.0.0.1 ${publicKey(generatePrivateKey())}`],
    ],
  };
  for (const [outcome, lists] of Object.entries(pins))
    for (const hostKeys of lists)
      expect([hostKeys, await outcomeOf(far.url(), { ...far.options, hostKeys })]).toEqual([hostKeys, outcome]);
});

test('a variable may hold fingerprints and known_hosts lines, commas and all', () => {
  const pins = [`SHA256:${'A'.repeat(43)}`, `a.example,[b.example]:2222 ${publicKey(generatePrivateKey())}`];
  for (const between of [',', '\n', '\r\n# A comment\r\n'])
    expect(loadSettings({ CLEARPOST_SFTP_HOST_KEYS: pins.join(between) }).sftp.hostKeys).toEqual(pins);
});

test.each(['socks5', 'http'])(
  'a %s proxy leads to the server by its name, and its password is never shown',
  async (kind) => {
    const far = await sftpServer();
    const { port } = new URL(far.url());
    const proxy = await startProxy(kind, Number(port), 'firm:se@cret');
    const url = far.url().replace('127.0.0.1', 'localhost');
    expect(await outcomeOf(url, { ...far.options, proxy: proxy.url('firm:se%40cret') })).toBe('ok');
    expect(proxy.asked).toEqual([`localhost:${port}`]);

    const error = await openTransport(url, { ...far.options, proxy: proxy.url('firm:wrong-secret') }).catch((e) => e);
    expect(error).toMatchObject({ problem: 'unreachable', message: expect.stringContaining('the proxy at') });
    expect(inspect(error, { depth: null })).not.toContain('cret');
  },
);
