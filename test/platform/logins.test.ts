import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import ssh2 from 'ssh2';
import { expect, onTestFinished, test } from 'vitest';
import { hostKeyFingerprint } from '#libs/files/transport';
import { diagnose } from '#server/doctor';
import { Connections } from '#server/platform/connections/connections.service';
import { generatePrivateKey, parseKey } from '#simulator/sftp/login';
import { colleague, office } from '../instructions/delivery/office.js';
import { sftpServer } from '../support/sftp.js';

async function lockable(password) {
  const occ = await sftpServer({ password: 'right-secret', manners: { lockAfter: 5 } });
  const settings = { outbound: occ.url('in'), inbound: occ.url('out'), sftp: { ...occ.options, password } };
  return { api: await office(settings), settings, doorkeeper: occ.server.doorkeeper };
}

test('a wrong password is tried once by all nodes, pulls and batches together, and again only when due or told to', async () => {
  const { api, settings, doorkeeper } = await lockable('wrong-secret');
  const other = await colleague(api, settings);
  for (const member of ['00111', '00222', '00333']) await api.batchOf(1, { member });
  const everything = () =>
    Promise.all(
      [api, other].flatMap((node) => [
        node.deliver(),
        node.post('/v1/dds/pulls'),
        node.app.get(Connections).probe('outbound'),
      ]),
    );
  await everything();
  const [exception] = await api.all('/v1/exceptions');
  expect(exception).toMatchObject({ kind: 'sftp-login-refused', urgency: 'critical', dismissible: false });
  await (await api.as('approver', { members: ['00111'] })).post('/v1/batches/1/retry', { reason: 'Hurry' });
  await everything();
  expect(doorkeeper.wrongPasswords).toBe(1);

  expect((await api.post('/v1/connections/retry', { reason: 'Unlocked' })).body).toMatchObject({
    outbound: { ok: false, advice: expect.stringContaining('sftp.password') },
    inbound: { ok: false },
  });
  expect(doorkeeper.wrongPasswords).toBe(2);
  const minutes = 'SELECT round(extract(epoch FROM next_try_at - now()) / 600)::int * 10 AS wait, * FROM sftp_refusals';
  const refusals = await api.sql(minutes);
  expect(refusals).toMatchObject([{ wait: 30 }]);
  await api.sql('UPDATE sftp_refusals SET next_try_at = now()');
  await everything();
  expect(doorkeeper.wrongPasswords).toBe(3);
  expect(JSON.stringify([refusals, await api.all('/v1/exceptions'), await api.batch()])).not.toContain('secret');

  const mended = await colleague(api, { ...settings, sftp: { ...settings.sftp, password: 'right-secret' } });
  await mended.deliver();
  await mended.post('/v1/dds/pulls');
  expect([await api.statuses('batches'), await api.exceptions()]).toEqual([['sent', 'sent', 'sent'], []]);
});

test("once the account is unlocked, an operator's retry of a batch sends it", async () => {
  const { api, doorkeeper } = await lockable('right-secret');
  doorkeeper.wrongPasswords = 5;
  await api.batchOf(1);
  await api.deliver();
  doorkeeper.wrongPasswords = 0;
  await api.deliver();
  expect(await api.exceptions()).toEqual(['sftp-login-refused']);
  await api.act('retry');
  await api.deliver();
  expect([await api.statuses('batches'), await api.exceptions()]).toEqual([['sent'], []]);
});

test('the doctor command feeds the count and keeps to it', async () => {
  const { api, settings, doorkeeper } = await lockable('wrong-secret');
  const env = {
    CLEARPOST_DATABASE_URL: api.settings.databaseUrl,
    CLEARPOST_DATA_DIR: api.settings.dataDir,
    CLEARPOST_OUTBOUND: settings.outbound,
    CLEARPOST_INBOUND: settings.inbound,
    CLEARPOST_SFTP_PASSWORD: settings.sftp.password,
    CLEARPOST_SFTP_HOST_KEYS: settings.sftp.hostKeys[0],
  };
  await diagnose(env);
  await diagnose(env);
  expect(await api.exceptions()).toEqual(['sftp-login-refused']);
  await api.post('/v1/dds/pulls');
  expect(doorkeeper.wrongPasswords).toBe(1);
});

/** It offers both ways of giving a password. `judge` says what becomes of each try: true, false or 'cut'. */
async function offeringBoth(judge) {
  const hostKey = generatePrivateKey();
  const tries = [];
  const listener = createServer((socket) => {
    const serve = (client) =>
      client
        .on('error', () => {})
        .on('session', (accept) => accept().on('sftp', (acceptSftp) => acceptSftp()))
        .on('authentication', (attempt) => {
          const refuse = () => attempt.reject(['password', 'keyboard-interactive']);
          const decide = () => {
            tries.push(attempt.method);
            const verdict = judge(attempt.method);
            if (verdict === 'cut') socket.destroy();
            else if (verdict) attempt.accept();
            else refuse();
          };
          if (attempt.method === 'keyboard-interactive') attempt.prompt('Password:', decide);
          else if (attempt.method === 'password') decide();
          else refuse();
        });
    new ssh2.Server({ hostKeys: [hostKey] }, serve).injectSocket(socket);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void listener.close());
  await once(listener, 'listening');
  const api = await office({
    outbound: `sftp://firm@127.0.0.1:${(listener.address() as AddressInfo).port}`,
    sftp: { password: 'secret', hostKeys: [hostKeyFingerprint(parseKey(hostKey).getPublicSSH())] },
  });
  /** Whether it got in, and the tries that it made. */
  const logIn = async () => [
    await api.app
      .get(Connections)
      .use('outbound', () => Promise.resolve(true))
      .catch(() => false),
    ...tries.splice(0),
  ];
  return { api, logIn, wait: () => api.sql('UPDATE sftp_refusals SET next_try_at = now()') };
}

test('a server that offers both ways and takes only a prompt needs no setting, and is asked both ways only at first', async () => {
  let isLocked = true;
  const { api, logIn, wait } = await offeringBoth((method) => !isLocked && method === 'keyboard-interactive');
  expect([await logIn(), await logIn()]).toEqual([[false, 'password', 'keyboard-interactive'], [false]]);
  isLocked = false;
  await wait();
  expect(await logIn()).toEqual([false, 'password']);
  await wait();
  expect(await logIn()).toEqual([true, 'keyboard-interactive']);

  await api.sql('DELETE FROM sftp_password_methods');
  expect(await logIn()).toEqual([true, 'password', 'keyboard-interactive']);
  expect([await logIn(), await api.exceptions()]).toEqual([[true, 'keyboard-interactive'], []]);
  isLocked = true;
  expect(await logIn()).toEqual([false, 'keyboard-interactive']);
});

test('a connection that is cut after the password counts as a refusal the second time in a row', async () => {
  const verdicts = ['cut', true, 'cut', 'cut'];
  const { api, logIn } = await offeringBoth(() => verdicts.shift());
  for (const isIn of [false, true, false])
    expect([await logIn(), await api.exceptions()]).toEqual([[isIn, 'password'], []]);
  expect([await logIn(), await logIn(), await api.exceptions()]).toEqual([
    [false, 'password'],
    [false],
    ['sftp-login-refused'],
  ]);
});
