import { machine } from 'node:os';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openTransport } from '#libs/files/transport';
import { outcomeOf } from './outcome.js';
import { installed, PASSWORD } from './programs.js';
import { startProxy } from './proxies.js';
import { startSshd } from './sshd.js';

const SSHD = installed('TEST_SSHD', '/usr/sbin/sshd');
const NSS_WRAPPER = installed('TEST_NSS_WRAPPER', `/usr/lib/${machine()}-linux-gnu/libnss_wrapper.so`);

async function openSsh(given) {
  const sshd = await startSshd(SSHD, given);
  onTestFinished(sshd.stop);
  return { ...sshd, outcome: (changes = {}) => outcomeOf(sshd.url(sshd.home), { ...sshd.options, ...changes }) };
}

describe.runIf(SSHD)('OpenSSH', () => {
  test.runIf(NSS_WRAPPER).each(['publickey,password', 'password,publickey'])(
    'wants %s, and gets them',
    async (ways) => {
      const settings = [`AuthenticationMethods ${ways}`, 'PermitRootLogin yes'];
      const sshd = await openSsh({ settings, nssWrapper: NSS_WRAPPER });
      const rsa = { privateKey: sshd.read('rsa-client'), passphrase: undefined };
      expect([await sshd.outcome({ password: PASSWORD }), await sshd.outcome({ ...rsa, password: PASSWORD })]).toEqual([
        'ok',
        'ok',
      ]);
      expect([await sshd.outcome(), await sshd.outcome({ password: 'wrong' })]).toEqual(['login', 'login']);
      await expect.poll(() => sshd.log().match(/Failed password/g)).toHaveLength(1);
    },
  );

  test.runIf(NSS_WRAPPER)('hangs up after a wrong password, and that is a refused login', async () => {
    const settings = ['AuthenticationMethods password', 'PermitRootLogin yes', 'MaxAuthTries 1'];
    const sshd = await openSsh({ settings, nssWrapper: NSS_WRAPPER });
    expect(await sshd.outcome({ password: 'wrong' })).toBe('login');
  });

  test('has three host keys, of which any may be pinned: by fingerprint, or by a plain or hashed line', async () => {
    const types = ['ed25519', 'ecdsa', 'rsa'];
    const sshd = await openSsh({ hostKeys: types });
    for (const type of types.toReversed()) {
      const line = `[127.0.0.1]:${sshd.port} ${sshd.read(`${type}.pub`)}`.trim();
      sshd.keygen('-H', '-f', sshd.write('known_hosts', [line]));
      expect(sshd.read('known_hosts')).toMatch(/^\|1\|/);
      for (const pin of [sshd.fingerprint(type), line, sshd.read('known_hosts')])
        expect([pin, await sshd.outcome({ hostKeys: [pin] })]).toEqual([pin, 'ok']);
    }
    const options = { ...sshd.options, hostKeys: [sshd.fingerprint('client')] };
    const { problem, message } = await openTransport(sshd.url(''), options).catch((error) => error);
    expect([problem, types.filter((type) => message.includes(sshd.fingerprint(type)))]).toEqual(['host-key', types]);
  });

  test.each([
    ['diffie-hellman-group14-sha1', 'KexAlgorithms'],
    ['diffie-hellman-group1-sha1', 'KexAlgorithms'],
    ['aes128-cbc', 'Ciphers'],
    ['3des-cbc', 'Ciphers'],
    ['hmac-sha1-96', 'MACs'],
    ['ssh-dss', 'HostKeyAlgorithms'],
  ])('takes only %s, which is offered only when asked for', async (name, setting) => {
    const hostKeys = [name === 'ssh-dss' ? 'dsa' : 'ed25519'];
    const sshd = await openSsh({ settings: [`${setting} ${name}`, 'Ciphers aes128-ctr'], hostKeys });
    expect([await sshd.outcome(), await sshd.outcome({ olderAlgorithms: [name] })]).toEqual(['algorithms', 'ok']);
  });

  test.each(['socks5', 'http'])('is reached through a %s proxy', async (kind) => {
    const sshd = await openSsh({});
    const proxy = await startProxy(kind, sshd.port, 'firm:word');
    expect([await sshd.outcome({ proxy: proxy.url('firm:word') }), proxy.asked.length]).toEqual(['ok', 1]);
  });
});
