import { getQueueToken } from '@nestjs/bullmq';
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { loadSettings } from '#server/settings';
import { sample } from '../support/instructions.js';
import { startService } from '../support/service.js';
import { signingSecret, startReceiver } from './receiver.js';

const secret = signingSecret(1);
const positions = ({ requests }) => requests.map(({ event }) => event.position);

/** Sweeps until the receiver's state is as expected. */
const settles = (api, name, state) =>
  expect.poll(() => api.sweep('webhooks').then(() => api.get(`/v1/webhooks/${name}`))).toMatchObject({ body: state });

test('a receiver gets its own events signed and in order, and gets them again on replay', async () => {
  const [all, some] = [await startReceiver(), await startReceiver()];
  const formerSecret = signingSecret(2);
  const targets = [
    { name: 'all', url: all.url, secret, formerSecret, authorization: 'Bearer theirs' },
    { name: 'some', url: some.url, secret, types: ['instruction.*', 'key.created'], members: ['9'] },
  ];
  const api = await startService({ webhooks: { targets } });
  await api.as('viewer');
  await api.post('/v1/instructions', sample('exercise', { reference: 'désk-7' }));
  await api.post('/v1/instructions', sample('exercise', { account: { member: '9', type: 'C' } }));
  for (const { name } of targets) await settles(api, name, { behind: 0 });

  expect([positions(all), positions(some)]).toEqual([[2, 3], [3]]);
  const [{ body, headers }] = all.requests;
  const [, event] = (await api.get('/v1/events')).body.items;
  for (const key of [secret, formerSecret])
    expect(new Webhook(key).verify(body, headers)).toEqual({ type: event.type, timestamp: event.at, data: event });
  expect(headers.authorization).toBe('Bearer theirs');

  expect((await api.post('/v1/webhooks/all/replay', { fromPosition: 9, reason: 'Too far' })).status).toBe(409);
  await api.post('/v1/webhooks/all/replay', { fromPosition: 1, reason: 'Its database was restored' });
  await settles(api, 'all', { behind: 0 });
  expect(positions(all)).toEqual([2, 3, 2, 3]);
  expect(all.requests[2].headers['webhook-id']).toBe(headers['webhook-id']);
});

test('a failing receiver is tried again later, becomes an exception, and loses nothing; no redirect is followed', async () => {
  const [failing, elsewhere] = [await startReceiver(), await startReceiver()];
  const targets = [{ name: 'ledger', url: failing.url, secret, types: ['instruction.*'] }];
  const api = await startService({ webhooks: { targets, timeoutSeconds: 1, warnAfterFailures: 2 } });
  failing.answer = () => {};
  for (const quantity of [1, 2]) await api.post('/v1/instructions', sample('exercise', { quantity }));
  await settles(api, 'ledger', { failures: 1, lastError: 'It did not answer within 1 s.' });

  failing.answer = (response) => void response.writeHead(307, { location: elsewhere.url }).end();
  api.clock.advance(2);
  await settles(api, 'ledger', { failures: 2, position: 0 });
  await api.sweep('webhooks');
  expect(await api.all('/v1/exceptions')).toMatchObject([
    { kind: 'webhook-failing', message: expect.stringContaining('307, and redirects are not followed') },
  ]);

  failing.answer = (response) => void response.end();
  await api.post('/v1/webhooks/ledger/retry');
  await settles(api, 'ledger', { failures: 0, behind: 0 });
  await api.sweep('webhooks');
  expect([positions(failing), elsewhere.requests, await api.all('/v1/exceptions')]).toEqual([[1, 1, 1, 2], [], []]);
});

test('a receiver that hangs delays no other, and a burst of events is one job for each', async () => {
  const [hanging, well] = [await startReceiver(), await startReceiver()];
  const held = [];
  hanging.answer = (response) => void held.push(response);
  const targets = Object.entries({ hanging, well }).map(([name, { url }]) => ({ name, url, secret }));
  const api = await startService({ webhooks: { targets, timeoutSeconds: 300 } });
  await api.post(
    '/v1/uploads',
    Array.from({ length: 249 }, (_, index) => sample('exercise', { quantity: index + 1 })),
  );
  await settles(api, 'well', { behind: 0 });

  expect(positions(well)).toEqual(Array.from({ length: 250 }, (_, index) => index + 1));
  expect(positions(hanging)).toEqual([1]);
  expect(await api.app.get(getQueueToken('webhooks')).getJobCountByTypes('waiting', 'active')).toBeLessThanOrEqual(2);
  held[0].destroy();
});

test('a wrong target is refused at start, without repeating its secrets', () => {
  const target = { name: 'ledger', url: 'https://user:hunter2@ledger.example/', secret: 'hunter2' };
  const load = () => loadSettings({ CLEARPOST_WEBHOOKS_TARGETS: JSON.stringify([target]) });
  expect(load).toThrow(/targets\.0\.url.*authorization[^]*targets\.0\.secret.*whsec_/);
  expect(load).not.toThrow(/hunter2/);
});

test('a receiver is left alone for as long as it asks, and after a 410 until an admin retries it', async () => {
  const receiver = await startReceiver();
  const api = await startService({ webhooks: { targets: [{ name: 'ledger', url: receiver.url, secret }] } });
  const answerWith = (status, headers?) =>
    (receiver.answer = (response) => void response.writeHead(status, headers).end());
  const inSeconds = (seconds) => new Date(api.clock.now().getTime() + seconds * 1000).toISOString();
  const exceptions = () => api.sweep('webhooks').then(() => api.all('/v1/exceptions'));

  answerWith(429, { 'retry-after': '120' });
  await api.post('/v1/instructions', sample('exercise'));
  await settles(api, 'ledger', { failures: 1, nextAttemptAt: inSeconds(120), pausedBy: null });
  expect(await exceptions()).toEqual([]);

  answerWith(503, { date: 'Mon, 01 Jan 2001 00:00:00 GMT', 'retry-after': 'Mon, 01 Jan 2001 00:20:00 GMT' });
  api.clock.advance(120);
  await settles(api, 'ledger', { failures: 2, nextAttemptAt: inSeconds(1200), pausedBy: 'retry-after' });
  expect(await exceptions()).toMatchObject([{ kind: 'webhook-failing' }]);

  answerWith(410);
  api.clock.advance(1200);
  await settles(api, 'ledger', { failures: 3, nextAttemptAt: null, pausedBy: 'gone' });
  api.clock.advance(86_400);
  expect(await exceptions()).toMatchObject([{ message: expect.stringMatching(/410.*until an admin retries/) }]);

  answerWith(200);
  await api.post('/v1/webhooks/ledger/retry');
  await settles(api, 'ledger', { behind: 0, pausedBy: null });
  expect([positions(receiver).filter((position) => position === 1).length, await exceptions()]).toEqual([4, []]);
});
