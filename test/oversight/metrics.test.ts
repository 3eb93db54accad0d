import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { seed, SETTINGS } from '../platform/access/route-fixtures.js';
import { sample } from '../support/instructions.js';
import { startService } from '../support/service.js';
import { signingSecret, startReceiver } from './receiver.js';

async function scrape(api) {
  const lines = (await api.get('/metrics')).text.split('\n').filter((line) => line.startsWith('clearpost_'));
  return Object.fromEntries(
    lines.map((line) => line.split(' ')).map(([name, value]) => [name.slice(10), Number(value)]),
  );
}

test('any node reports the same queue, cut-off, answers, pull and exceptions, and the example alerts use them', async () => {
  const given = {
    calendar: { cutOffs: { default: '10:20' } },
    approval: { rules: [{ type: 'spread' }] },
    webhooks: { targets: [{ name: 'ledger', url: (await startReceiver()).url, secret: signingSecret(1) }] },
  };
  const api = await startService(given);
  const { databaseUrl, dataDir } = api.settings;
  const other = await startService({ ...given, databaseUrl, dataDir }, api.clock);
  await api.post('/v1/instructions', sample('exercise'));
  await api.post('/v1/batches');
  await api.sweep('delivery');
  await api.post('/v1/dds/pulls');
  const pulledAt = api.clock.now().getTime() / 1000;
  api.clock.advance(100);
  await api.post('/v1/uploads', [
    ...[1, 2].map((quantity) => sample('exercise', { quantity })),
    sample('exercise', { businessDate: '2026-12-22' }),
    sample('spread'),
  ]);
  api.clock.advance(20);
  await api.sweep('approvals');

  const metrics = await scrape(api);
  expect(metrics).toMatchObject({
    business_day: 1,
    next_cut_off_seconds: 18 * 60,
    'open_instructions{status="queued"}': 2,
    'open_instruction_age_seconds{status="queued"}': 20,
    'open_instructions{status="sent"}': 1,
    'open_instruction_age_seconds{status="sent"}': 120,
    'open_instruction_age_seconds{status="batched"}': 0,
    'open_batches{status="unconfirmed"}': 0,
    last_pull_timestamp_seconds: pulledAt,
    'open_exceptions{kind="approval-waiting",urgency="critical"}': 1,
    'webhook_failures{webhook="ledger"}': 0,
  });
  expect(await scrape(await other.as('viewer'))).toEqual(await scrape(api));

  const alerts = readFileSync(new URL('../../examples/alerts.yml', import.meta.url), 'utf8');
  const names = Object.keys(metrics).map((name) => name.split('{')[0]);
  for (const [, name] of alerts.matchAll(/clearpost_(\w+)/g)) expect(names).toContain(name);

  api.clock.set('2026-12-21', '11:20');
  expect((await scrape(api)).next_cut_off_seconds).toBe(23 * 3600);
});

test('open answers, rejects, give-ups and breaks are counted until they are dealt with', async () => {
  const api = await startService(SETTINGS);
  const ids = await seed(api);
  const { length: breaks } = await api.all('/v1/stock-loan/breaks');
  const before = { unread_answers: 0, open_answers: 2, open_rejects: 1, waiting_give_ups: 1, open_breaks: breaks };
  expect(await scrape(api)).toMatchObject(before);

  const reason = { reason: 'Looked into' };
  await api.post(`/v1/acknowledgements/${ids.answer}/dismiss`, reason);
  await api.post(`/v1/rejects/${ids.rejected}/close`, reason);
  await api.post(`/v1/give-ups/${ids.giveUp}/claim`);
  await api.post(`/v1/stock-loan/breaks/${ids.break}/explain`, reason);
  const after = { open_answers: 1, open_rejects: 0, waiting_give_ups: 0, open_breaks: breaks - 1 };
  expect(await scrape(api)).toMatchObject({ ...after, 'open_exceptions{kind="reject-open",urgency="critical"}': 0 });
});

test('with no cut-off set, none is reported as being now', async () => {
  const metrics = await scrape(await startService());
  expect([metrics.next_cut_off_seconds, metrics.last_pull_timestamp_seconds]).toEqual([undefined, 0]);
});
