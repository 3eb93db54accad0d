import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import ssh2 from 'ssh2';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hostKeyFingerprint, openTransport } from '#libs/files/transport';
import { generatePrivateKey, parseKey } from '#simulator/sftp/login';
import { sftpServer } from '../../../support/sftp.js';

const BATCH = randomBytes(500_000);
const OTHER_HOST = `SHA256:${'A'.repeat(43)}`;
const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

async function connected(serverOptions = {}, options = {}) {
  const far = await sftpServer(serverOptions);
  const transport = await openTransport(far.url(), { ...far.options, ...options });
  onTestFinished(() => transport.close());
  writeFileSync(join(far.folder, '.batch'), BATCH);
  return { far, transport };
}

function stopTheClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
}

describe('logging in', () => {
  test.each([[[]], [[OTHER_HOST]]])(
    'with pins %j no login is tried, and the error shows the key offered',
    async (hostKeys) => {
      const far = await sftpServer();
      const error = await failure(openTransport(far.url(), { ...far.options, hostKeys }));
      expect(error).toMatchObject({ problem: 'host-key', message: expect.stringContaining(far.server.fingerprint) });
      expect(far.server.loginAttempts).toBe(0);
    },
  );

  test('any one of several pins will do, so that a host key can be replaced', async () => {
    const far = await sftpServer();
    const hostKeys = [OTHER_HOST, `${far.server.fingerprint}=`];
    const transport = await openTransport(far.url(), { ...far.options, hostKeys });
    expect(await transport.list()).toEqual([]);
    await transport.close();
  });

  test('an authorised key logs in and another does not', async () => {
    const privateKey = generatePrivateKey();
    const { far, transport } = await connected({ authorizedKeys: [privateKey] }, { privateKey, password: undefined });
    expect(await transport.list()).toHaveLength(1);
    const stranger = { hostKeys: far.options.hostKeys, privateKey: generatePrivateKey() };
    expect(await failure(openTransport(far.url(), stranger))).toMatchObject({ problem: 'login' });
  });

  test('a password may stand in the URL, and shows in no error or location', async () => {
    const far = await sftpServer({ password: 'se@cret/1' });
    const { hostKeys } = far.options;
    const withPassword = (password) => far.url().replace('@', `:${password}@`);
    const transport = await openTransport(withPassword('se%40cret%2F1'), { hostKeys });
    const errors = await Promise.all(
      [
        buffer(transport.read('missing')),
        openTransport(withPassword('wrong-secret'), { hostKeys }),
        openTransport(withPassword('se#cret'), { hostKeys }),
        openTransport(withPassword('secret%'), { hostKeys }),
        openTransport(far.url(), { hostKeys, privateKey: 'secret key', passphrase: 'secret' }),
      ].map(failure),
    );
    await transport.close();
    expect(errors.map((error) => error.problem)).toEqual(['not-found', 'login', 'invalid', 'invalid', 'invalid']);
    expect(inspect([errors, transport.location], { depth: null })).not.toContain('cret');
  });

  test('a server that asks for the password with a prompt is given it', async () => {
    const privateKey = generatePrivateKey();
    let answers;
    const server = new ssh2.Server({ hostKeys: [privateKey] }, (client) =>
      client
        .on('error', () => {})
        .on('authentication', (attempt) => {
          if (attempt.method !== 'keyboard-interactive') return attempt.reject(['keyboard-interactive']);
          attempt.prompt('Password:', (given) => {
            answers = given;
            attempt.reject();
          });
        }),
    ).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const hostKeys = [hostKeyFingerprint(parseKey(privateKey).getPublicSSH())];
    await failure(
      openTransport(`sftp://firm@127.0.0.1:${(server.address() as AddressInfo).port}`, {
        hostKeys,
        password: 'secret',
      }),
    );
    expect(answers).toEqual(['secret']);
  });

  test('a server that is down, or never speaks, is unreachable', async () => {
    const mute = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
    await once(mute, 'listening');
    const url = `sftp://firm@127.0.0.1:${(mute.address() as AddressInfo).port}/`;
    expect(await failure(openTransport(url, { timeoutMs: 100 }))).toMatchObject({ problem: 'unreachable' });
    await once(mute.close(), 'close');
    expect(await failure(openTransport(url))).toMatchObject({ problem: 'unreachable' });
  });
});

describe.each([
  ['list', 'list', 1, (transport) => transport.list()],
  ['look for a file', 'stat', 0, (transport) => transport.stat('missing')],
  ['open', 'open', 0, (transport) => buffer(transport.read('.batch'))],
  ['download', 'read', 5, (transport) => buffer(transport.read('.batch'))],
  ['upload', 'write', 5, (transport) => transport.write('.next', BATCH)],
  ['finish an upload', 'close', 0, (transport) => transport.write('.next', BATCH)],
  ['rename', 'rename', 0, (transport) => transport.rename('.batch', 'batch.xml')],
  ['remove', 'remove', 0, (transport) => transport.remove('.batch')],
  ['make a folder', 'mkdir', 0, (transport) => transport.makeFolder('staging')],
] as const)('while trying to %s', (_, operation, skip, act) => {
  test('a dropped connection is an error, now and for whatever follows', async () => {
    const { far, transport } = await connected();
    far.drop(`before ${operation}`, { skip });
    expect(await failure(act(transport))).toMatchObject({ problem: 'disconnected' });
    expect(await failure(transport.stat('missing'))).toMatchObject({ problem: 'disconnected' });
  });

  test('silence ends in a time-out', async () => {
    const { far, transport } = await connected();
    stopTheClock();
    const hung = far.hang(`before ${operation}`, { skip });
    const error = failure(act(transport));
    await hung;
    const ticking = setInterval(() => vi.advanceTimersByTime(30_000), 5);
    expect(await error.finally(() => clearInterval(ticking))).toMatchObject({ problem: 'timeout' });
  });

  test("the server's failure is never taken for a missing file or for success", async () => {
    const { far, transport } = await connected();
    far.fail(`before ${operation}`, { skip });
    expect(await failure(act(transport))).toMatchObject({ problem: 'failed' });
    expect(readdirSync(far.folder)).toEqual(['.batch']);
  });
});

test('a rename whose reply is lost is reported as unknown, and has delivered the file once', async () => {
  const { far, transport } = await connected();
  far.drop('after rename');
  const collected = far.collect();
  expect(await failure(transport.rename('.batch', 'batch.xml'))).toMatchObject({ problem: 'disconnected' });
  expect(collected.map(({ name, content }) => [name, content.equals(BATCH)])).toEqual([['batch.xml', true]]);
  expect(readdirSync(far.folder)).toEqual([]);
});

test('a rename held up at the server can still happen after its client has gone', async () => {
  const { far, transport } = await connected();
  const pause = far.pause('before rename');
  const error = failure(transport.rename('.batch', 'batch.xml'));
  await pause.reached;
  await transport.close();
  expect(await error).toMatchObject({ problem: 'disconnected' });
  expect(readdirSync(far.folder)).toEqual(['.batch']);
  pause.release();
  await expect.poll(() => readdirSync(far.folder)).toEqual(['batch.xml']);
});

test('a server that would overwrite is never asked to', async () => {
  const { far, transport } = await connected();
  writeFileSync(join(far.folder, 'batch.xml'), 'earlier');
  expect(await failure(transport.rename('.batch', 'batch.xml'))).toMatchObject({ problem: 'exists' });
  expect(far.steps.map((step) => step.operation)).not.toContain('rename');
});

test('a server that returns less than was asked for loses no bytes', async () => {
  const { transport } = await connected({ maxReadBytes: 7001 });
  expect((await buffer(transport.read('.batch'))).equals(BATCH)).toBe(true);
});

test('a slow transfer that keeps moving, and an idle connection, outlast the time-out', async () => {
  const { far, transport } = await connected({}, { requestsInFlight: 1 });
  stopTheClock();
  far.server.hooks.add(() => void vi.advanceTimersByTime(10_000));
  await transport.write('.next', BATCH);
  vi.advanceTimersByTime(600_000);
  await sleep(1);
  expect(await transport.stat('.next')).toMatchObject({ size: BATCH.length });
  expect(readFileSync(join(far.folder, '.next')).equals(BATCH)).toBe(true);
});
