import { DataSource } from 'typeorm';
import { expect, test } from 'vitest';
import { ExceptionsService } from '#server/platform/exceptions/exceptions.service';
import { Sweeps } from '#server/platform/jobs/sweeps.service';
import { newDatabase } from '../support/database.js';
import { startService } from '../support/service.js';
import { startMailServer } from './mail-server.js';
import { startReceiver } from './receiver.js';

const PUBLIC_URL = 'https://clearpost.example';

const kindOf = (urgency) => ({ name: `${urgency}-trouble`, urgency });
const bodies = ({ requests }) => requests.map(({ body }) => JSON.parse(body));
const titles = (slack) => bodies(slack).map(({ text }) => text.replace('Clearpost: ', ''));
const answering =
  (status, headers?) =>
  (response): void =>
    void response.writeHead(status, headers).end();

async function startNode(notifications, { clock = undefined, ...given } = {}) {
  const settings = { publicUrl: PUBLIC_URL, databaseUrl: given.databaseUrl ?? (await newDatabase()), ...given };
  const api = await startService({ ...settings, notifications: { gatherSeconds: 0, ...notifications } }, clock);
  const [db, exceptions] = [api.app.get(DataSource), api.app.get(ExceptionsService)];
  const causes = (keys, member) => keys.map((key) => ({ key, member, message: `Trouble with ${key}.` }));
  return {
    ...api,
    raise: (urgency, keys, member?) =>
      db.transaction((tx) => exceptions.raise(tx, kindOf(urgency), causes(keys, member))),
    resolve: (urgency, keys) => exceptions.resolve(db.manager, kindOf(urgency), keys),
    tell: () => Promise.all(notifications.channels.map(({ name }) => api.sweep(`notices-${name}`))),
    another: (changed = notifications, more = {}) => startNode(changed, { ...settings, clock: api.clock, ...more }),
  };
}

test('a burst is one message on each channel that it concerns, and its end is told there too', async () => {
  const [slack, teams, pager] = [await startReceiver(), await startReceiver(), await startReceiver()];
  const { mails, smtp } = await startMailServer();
  const channels = [
    { name: 'desk', type: 'slack', url: slack.url },
    { name: 'client', type: 'teams', url: teams.url, members: ['123'] },
    { name: 'on-call', type: 'pagerduty', url: pager.url, routingKey: 'the-key', urgencies: ['critical'] },
    { name: 'office', type: 'email', to: ['a@firm.example', 'b@firm.example'], urgencies: ['critical', 'high'] },
  ];
  const api = await startNode({ channels, smtp, gatherSeconds: 10 });
  const gathered = async () => (await api.tell(), api.clock.advance(10), api.tell());

  await api.raise('normal', [...'abcdefghijkl'], '00999');
  await api.tell();
  api.clock.advance(9);
  await api.raise('critical', ['ours'], '00123');
  await api.raise('critical', ['whole-firm']);
  await api.raise('high', ['fleeting']);
  await api.resolve('high', ['fleeting']);
  await api.tell();
  expect(slack.requests).toEqual([]);
  await gathered();
  await gathered();

  expect(titles(slack)).toEqual(['14 new exceptions (2 critical, 12 normal)']);
  const { blocks } = bodies(slack)[0];
  expect([blocks[1].text.text, blocks.at(-1).text.text]).toEqual([
    `<${PUBLIC_URL}/exceptions/13|[critical] critical-trouble for member 00123 (exception 13, raised 2026-12-21 10:00 in Chicago)>`,
    `<${PUBLIC_URL}/exceptions|And 4 more.>`,
  ]);
  expect(teams.requests).toHaveLength(1);
  expect(teams.requests[0].body.match(/Trouble with [\w-]+/g)).toEqual(['Trouble with ours']);
  expect(bodies(teams)[0].attachments[0].content.actions).toMatchObject([{ url: `${PUBLIC_URL}/exceptions/13` }]);
  expect(bodies(pager)).toMatchObject([
    { routing_key: 'the-key', event_action: 'trigger', payload: { severity: 'critical', source: 'clearpost.example' } },
  ]);
  expect(mails).toMatchObject([{ subject: 'Clearpost: 2 new exceptions (2 critical)', recipients: channels[3].to }]);
  expect(mails[0].text).toContain(`Trouble with ours.\n${PUBLIC_URL}/exceptions/13`);

  await api.post('/v1/exceptions/13/dismiss', { reason: 'OCC has it' });
  await gathered();
  expect(mails[1]).toMatchObject({
    subject: 'Clearpost: [dismissed] critical-trouble for member 00123',
    inReplyTo: mails[0].messageId,
    text: expect.stringContaining('Dismissed by key:admin: OCC has it'),
  });
  expect(pager.requests, 'the alert has an open exception yet').toHaveLength(1);

  await api.resolve('critical', ['ours', 'whole-firm']);
  await api.resolve('normal', ['a', 'b']);
  await gathered();
  await gathered();
  const [{ dedup_key: key }, ...later] = bodies(pager);
  expect(later).toEqual([{ routing_key: 'the-key', event_action: 'resolve', dedup_key: key }]);
  expect([titles(slack).at(-1), teams.requests.length, mails.length]).toEqual(['3 exceptions have ended', 2, 3]);
  expect((await api.all('/v1/notice-channels')).map(({ waiting }) => waiting)).toEqual([0, 0, 0, 0]);
});

test('a failing channel delays no other, is an exception only on the others, and loses nothing', async () => {
  const [pager, slack] = [await startReceiver(), await startReceiver()];
  const channels = [
    { name: 'on-call', type: 'pagerduty', url: `${pager.url}/HUSH`, routingKey: 'HUSH' },
    { name: 'desk', type: 'slack', url: `${slack.url}/HUSH` },
  ];
  const api = await startNode({ channels, warnAfterFailures: 2, timeoutSeconds: 300 });
  const held = [];
  pager.answer = (response) => void held.push(response);
  await api.raise('critical', ['first']);
  const hanging = api.sweep('notices-on-call');
  await expect.poll(() => held).toHaveLength(1);
  await api.sweep('notices-desk');
  expect(slack.requests).toHaveLength(1);
  held[0].destroy();
  await hanging;

  pager.answer = answering(429, { 'retry-after': '60' });
  await api.raise('critical', ['second']);
  for (const seconds of [2, 59]) {
    api.clock.advance(seconds);
    for (const { name } of channels) await api.sweep(`notices-${name}`);
  }
  expect(pager.requests).toHaveLength(2);
  expect(slack.requests[1].body).toContain('The channel on-call does not take its notices. It answered 429.');
  const seen = await Promise.all(['notice-channels', 'exceptions', 'settings'].map((path) => api.get(`/v1/${path}`)));
  expect(seen[0].body.items[0]).toMatchObject({ failures: 2, waiting: 2, destination: pager.url });
  expect(seen.map(({ text }) => text).join()).not.toContain('HUSH');
  expect((await api.post('/v1/notice-channels/on-call/test')).body).toEqual({ sent: false, error: 'It answered 429.' });

  // The first may have arrived, so it must be resolved there although it was never known to be sent.
  await api.resolve('critical', ['first']);
  pager.answer = answering(202);
  expect((await api.post('/v1/notice-channels/on-call/test')).body).toEqual({ sent: true, error: null });
  await api.tell();
  const events = bodies(pager);
  expect(events[1].dedup_key).toBe(events[0].dedup_key);
  expect(events.slice(4)).toMatchObject([
    { event_action: 'trigger', payload: { summary: expect.stringContaining('Trouble with second') } },
    { event_action: 'resolve', dedup_key: events[0].dedup_key },
  ]);
  expect(JSON.stringify(events)).not.toContain('notice-channel-failing');
  expect(await api.all('/v1/exceptions?kind=notice-channel-failing')).toEqual([]);
});

test('nodes send a notice once between them, and one that starts later sends what waited', async () => {
  const slack = await startReceiver();
  const channel = { name: 'desk', type: 'slack', url: slack.url };
  const one = await startNode({ channels: [channel] });
  const two = await one.another();
  for (const key of 'abcde') {
    await one.raise('high', [key]);
    await Promise.all([one.tell(), two.tell()]);
  }
  expect(slack.requests).toHaveLength(5);

  // A notice that is refused for its content is tried again, and does not hold up the next.
  slack.answer = (response) => answering(slack.requests.at(-1).body.includes('odd') ? 400 : 200)(response);
  await one.raise('high', ['odd'], '00123');
  await one.tell();
  await one.raise('critical', ['next'], '00123');
  one.clock.advance(2);
  await two.tell();
  expect(titles(slack).slice(5)).toEqual(['high', 'high', 'critical'].map((of) => expect.stringContaining(`[${of}]`)));

  // As a node leaves it that dies while sending.
  await one.sql(`UPDATE notice_channels SET claim = gen_random_uuid(), claimed_until = now() + interval '1 hour'`);
  slack.answer = answering(200);
  slack.requests.length = 0;
  one.clock.advance(4);
  await two.tell();
  expect(slack.requests).toEqual([]);
  await one.resolve('high', ['a']);
  await Promise.all([one.stop(), two.stop()]);

  // It has been given to one member's people meanwhile, who must not hear how the firm's exceptions end.
  const three = await one.another({ channels: [{ ...channel, members: ['123'] }] }, { jobs: { enabled: true } });
  await three.sql('UPDATE notice_channels SET claimed_until = now()');
  await expect.poll(() => three.all('/v1/notice-channels')).toMatchObject([{ waiting: 0, failures: 0 }]);
  expect(slack.requests.map(({ body }) => /Trouble with \w+/.exec(body)[0])).toEqual(['Trouble with odd']);
});

test('a recipient that the mail server refuses is an exception, which goes with its channel', async () => {
  const { mails, smtp } = await startMailServer();
  const channel = { name: 'office', type: 'email', to: ['a@firm.example', 'unknown@firm.example'] };
  const api = await startNode({ channels: [channel], smtp });
  await api.raise('high', ['x']);
  await api.tell();
  await api.tell();
  expect(mails).toMatchObject([{ recipients: ['a@firm.example'] }]);
  const failing = () => api.all('/v1/exceptions?kind=notice-channel-failing');
  expect(await failing()).toMatchObject([{ message: expect.stringContaining('refused unknown@firm.example') }]);

  await (await api.another({ channels: [{ ...channel, name: 'mended', to: ['a@firm.example'] }], smtp })).tell();
  expect([await failing(), mails.length]).toEqual([[], 2]);
});

test('a password that the mail server refuses is an exception at once, and is tried rarely', async () => {
  let logins = 0;
  const onAuth = (_login, _session, done) => (logins++, done(Object.assign(new Error('No'), { responseCode: 535 })));
  const options = { disabledCommands: ['STARTTLS'], onAuth };
  const { smtp } = await startMailServer(options);
  const channels = [{ name: 'office', type: 'email', to: ['a@firm.example'] }];
  const api = await startNode({ channels, smtp: { ...smtp, user: 'clearpost', password: 'wrong' } });
  await api.raise('high', ['x']);
  for (const seconds of [0, 2, 4, 8, 885]) {
    api.clock.advance(seconds);
    await api.tell();
  }
  expect([logins, (await api.all('/v1/exceptions?kind=notice-channel-failing')).length]).toEqual([1, 1]);
  api.clock.advance(1);
  await api.tell();
  expect(logins).toBe(2);
});

test('with no channel there is no job', async () => {
  const api = await startService();
  expect(api.app.get(Sweeps).names.filter((name) => name.includes('notice'))).toEqual([]);
  expect((await api.post('/v1/notice-channels/none/test')).status).toBe(404);
});
