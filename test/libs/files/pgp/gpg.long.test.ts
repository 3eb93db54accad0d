import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { isOpenPgp, openKeyring } from '#libs/files/pgp';
import { installed } from '../transport/programs.js';

const GPG = installed('TEST_GPG', '/usr/bin/gpg');
const CONTENT = Buffer.concat([Buffer.from('<FIXML>\r\né \n'), randomBytes(700_000)]);

describe.runIf(GPG).each(['rsa2048', 'future-default'])('gpg, with %s keys,', (algorithm) => {
  let home, keyring;
  const unattended = ['--batch', '--pinentry-mode=loopback', '--passphrase=a passphrase', '--trust-model=always'];
  function gpg(args, input = undefined) {
    const options = { input, maxBuffer: 2 ** 26 };
    const { status, stdout, stderr } = spawnSync(GPG, ['--homedir', home, ...unattended, ...args.split(' ')], options);
    if (status) throw new Error(String(stderr));
    return { bytes: stdout, said: String(stderr) };
  }
  const opened = (bytes, how = {}) => buffer(keyring.open([bytes], how));

  beforeAll(async () => {
    home = mkdtempSync(join(tmpdir(), 'gpg-'));
    for (const name of ['firm', 'house', 'stranger'])
      gpg(`--quick-generate-key ${name}@example.com ${algorithm} ${algorithm === 'rsa2048' ? 'sign,encr' : 'default'}`);
    const [ours, theirs] = ['--armor --export-secret-keys firm@', '--export house@'].map((args) => gpg(args).bytes);
    keyring = await openKeyring({ ours, theirs, passphrase: 'a passphrase' });
  });
  afterAll(() => {
    execFileSync('gpgconf', ['--homedir', home, '--kill', 'gpg-agent']);
    rmSync(home, { recursive: true, force: true });
  });

  test.each([
    { sign: true, encrypt: true, armor: false },
    { sign: true, encrypt: true, armor: true },
    { sign: false, encrypt: true, armor: false },
    { sign: true, encrypt: false, armor: true },
  ])('reads what is sealed as %j', async (how) => {
    const { bytes, said } = gpg('--status-fd=2 --decrypt', await buffer(keyring.seal([CONTENT], 'a.xml.pgp', how)));
    const seen = [bytes.equals(CONTENT), /GOODSIG \w+ firm@/.test(said), said.includes('DECRYPTION_OKAY')];
    expect(seen).toEqual([true, how.sign, how.encrypt]);
  });

  test.each([
    '--sign --encrypt',
    '--sign --encrypt --armor',
    '--sign --encrypt --compress-algo=bzip2',
    '--sign --encrypt --compress-algo=none --throw-keyids',
    '--sign',
    '--sign --compress-algo=none',
    '--encrypt',
  ])('is understood when it does %s', async (args) => {
    const { bytes } = gpg(`-u house@ -r firm@ ${args}`, CONTENT);
    const content = await opened(bytes, { mustBeSigned: args.includes('sign') });
    expect([isOpenPgp(bytes), content.equals(CONTENT)]).toEqual([true, true]);
  });

  test('signs in the clear, and a change to the text is noticed', async () => {
    const text = String(gpg('-u house@ --clearsign', '<a>1</a>\n').bytes);
    expect(String(await opened(Buffer.from(text)))).toBe('<a>1</a>');
    await expect(opened(Buffer.from(text.replace('>1<', '>2<')))).rejects.toThrow('does not pass');
  });

  test('makes files that are refused: for another, by another, unsigned, altered or cut off', async () => {
    const made = (args) => gpg(`--compress-algo=none --encrypt ${args}`, CONTENT).bytes;
    await expect(opened(made('-r stranger@'))).rejects.toThrow('not in pgp.keyFile');
    await expect(opened(made('-r firm@ -u stranger@ --sign'))).rejects.toThrow('does not pass');
    await expect(opened(made('-r firm@'), { mustBeSigned: true })).rejects.toThrow('not signed');
    for (const good of [made('-r firm@'), made('-r firm@ -u house@ --sign'), gpg('-u house@ --sign', CONTENT).bytes]) {
      const altered = Buffer.from(good);
      altered[300_001] ^= 1;
      for (const bad of [altered, good.subarray(0, 300_000), good.subarray(0, -5), good.subarray(0, 20)])
        await expect(opened(bad)).rejects.toMatchObject({ name: 'PgpError' });
    }
  });
});
