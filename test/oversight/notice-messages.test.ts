import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { sendEmail } from '#server/oversight/notifications/email';
import { noticeOf } from '#server/oversight/notifications/notice';
import { pagerDutyEvent } from '#server/oversight/notifications/pagerduty';
import { sendNotice } from '#server/oversight/notifications/send-notice';
import { slackMessage } from '#server/oversight/notifications/slack';
import { teamsMessage } from '#server/oversight/notifications/teams';
import { loadSettings } from '#server/settings';
import { scratchFolder } from '../support/scratch.js';
import { startMailServer } from './mail-server.js';
import { startReceiver } from './receiver.js';

const MARKUP = '<!channel> *a* [b](https://other.example) {{DATE(2026-01-01T00:00:00Z)}} & é\r\nBcc: c@other.example';
const TO = ['a@firm.example'];

function noticeSaying(message, length = 1) {
  const exception = { kind: 'job-failing', urgency: 'high', status: 'open', member: '00123', raisedAt: new Date(0) };
  const exceptions = Array.from({ length }, (_, index) => ({ ...exception, id: String(index + 1), message }));
  return noticeOf(exceptions, { id: 'the-id', publicUrl: 'https://clearpost.example' });
}

test("a user's text stays text in Slack, Teams and e-mail", async () => {
  const notice = noticeSaying(MARKUP);
  const slack = slackMessage(notice);
  expect(slack.blocks.at(-1).text).toEqual({
    type: 'plain_text',
    emoji: false,
    text: expect.stringMatching(/^&lt;!channel&gt; \*a\* .* &amp; é Bcc/),
  });
  expect(JSON.stringify([slack.text, slack.blocks.slice(0, -1)])).not.toContain('channel');

  const { body } = teamsMessage(notice).attachments[0].content;
  expect(new Set(body.map(({ type }) => type))).toEqual(new Set(['RichTextBlock']));
  expect(body.at(-1).inlines).toEqual([{ type: 'TextRun', text: expect.stringContaining('example) { {DATE') }]);

  const { mails, smtp } = await startMailServer();
  expect(await sendEmail(smtp, TO, notice, 60)).toEqual({});
  expect(mails).toMatchObject([{ recipients: TO, messageId: '<the-id@firm.example>' }]);
  expect([mails[0].html, JSON.stringify(mails[0].headers).includes('other.example')]).toEqual([undefined, false]);
  expect(mails[0].text).toContain(MARKUP.replace('\r\n', ' '));
  expect(mails[0].text).toContain('What to do: Read the message');
});

test.each(['&', '😀', '"'])("a large burst of long messages of %s fits each vendor's limits", (character) => {
  const notice = noticeSaying(character.repeat(5000), 2000);
  const { blocks } = slackMessage(notice);
  expect(blocks.length).toBeLessThanOrEqual(50);
  for (const { type, text } of blocks) expect(text.text.length).toBeLessThanOrEqual(type === 'header' ? 150 : 3000);
  expect(Buffer.byteLength(JSON.stringify(teamsMessage(notice)))).toBeLessThan(20_000);
  const { summary } = pagerDutyEvent(notice, 'key').payload;
  expect([summary.length <= 1024, /\p{Surrogate}/u.test(summary)]).toEqual([true, false]);
});

test('an error that the older Teams connector passes on with a 200 is a failure', async () => {
  const teams = await startReceiver();
  teams.answer = (response) => void response.end('Microsoft Teams endpoint returned HTTP error 429 with ContextId x');
  const settings = { notifications: { timeoutSeconds: 60 } };
  const { refusal } = await sendNotice({ type: 'teams', url: teams.url }, noticeSaying('x'), settings);
  expect(refusal.message).toContain('429');
});

test.skipIf(spawnSync('openssl', ['version']).error)(
  'mail goes encrypted to a trusted server, or not at all',
  async () => {
    const [keyFile, caFile] = ['key', 'cert'].map((name) => join(scratchFolder(), name));
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=mail -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', keyFile, '-out', caFile], { stdio: 'ignore' });
    const identity = { key: readFileSync(keyFile), cert: readFileSync(caFile) };
    const send = async (smtp) => (await sendEmail(smtp, TO, noticeSaying('x'), 60)).refusal?.message;

    for (const security of ['starttls', 'tls']) {
      const server = await startMailServer({ ...identity, secure: security === 'tls' });
      const smtp = { ...server.smtp, security, user: 'clearpost', password: 'right' };
      expect(await send(smtp)).toContain('self-signed');
      expect(await send({ ...smtp, caFile: `${caFile}.none` })).toContain('caFile');
      expect(await send({ ...smtp, caFile, password: 'HUSH' })).toBe('The mail server refused the login (535).');
      expect(await send({ ...smtp, caFile })).toBeUndefined();
      expect(server.mails).toMatchObject([{ secure: true, user: 'clearpost' }]);
    }
    const plain = await startMailServer();
    expect([await send({ ...plain.smtp, security: 'starttls' }), plain.mails]).toEqual([
      expect.stringContaining('STARTTLS'),
      [],
    ]);
  },
);

test('a mail server that stays silent is given up, and its connection closed', async () => {
  const server = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const smtp = { host: '127.0.0.1', port: server.address().port, security: 'none', from: TO[0] };
  expect((await sendEmail(smtp, TO, noticeSaying('x'), 1)).refusal.message).toContain('within 1 s');
  await expect.poll(() => new Promise((resolve) => server.getConnections((_, count) => resolve(count)))).toBe(0);
});

test('a channel has no default address, and a wrong one is refused without repeating its secrets', () => {
  const load =
    (channel, env = {}) =>
    () =>
      loadSettings({ CLEARPOST_NOTIFICATIONS_CHANNELS: JSON.stringify([{ name: 'x', ...channel }]), ...env });
  expect(load({ type: 'pagerduty', routingKey: 'HUSH' })).toThrow(/channels\.0\.url/);
  expect(load({ type: 'slack', url: 'http://hooks.example/HUSH' })).toThrow(/^(?![^]*HUSH)[^]*https/);
  expect(load({ type: 'email', to: ['a@firm.example\nBcc: b@other.example'] })).toThrow(/to\.0/);
  expect(load({ type: 'email', to: TO })).toThrow(/SMTP_HOST[^]*SMTP_FROM/);
  const smtp = { HOST: 'mail.example', SECURITY: 'none', USER: 'u', PASSWORD: 'HUSH' };
  const env = Object.fromEntries(Object.entries(smtp).map(([key, it]) => [`CLEARPOST_NOTIFICATIONS_SMTP_${key}`, it]));
  expect(load({ type: 'email', to: TO }, env)).toThrow('not sent in the clear');
});
