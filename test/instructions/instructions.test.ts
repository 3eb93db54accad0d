import { describe, expect, test } from 'vitest';
import { INSTRUCTION_TYPES, writeMessage } from '#libs/occ/instructions';
import { canonical, sample } from '../support/instructions.js';
import { startService, TODAY } from '../support/service.js';

const codes = ({ body }) => body.findings.map(({ severity, code }) => `${severity} ${code}`);
const expiringToday = { symbol: 'XYZ', kind: 'call', contractDate: TODAY, strike: '40' };

test('an instruction of each type is queued, and reads back as it was checked', async () => {
  const api = await startService();
  for (const type of INSTRUCTION_TYPES) {
    const { status, body } = await api.post('/v1/instructions', sample(type, { businessDate: undefined }));
    expect([status, body.status, body.businessDate]).toEqual([201, 'queued', TODAY]);
    const instruction = canonical(sample(type));
    expect((await api.get(`/v1/instructions/${body.id}`)).body).toMatchObject({
      instruction,
      fixml: writeMessage(instruction),
      timeline: [{ action: 'queued', actor: 'key:admin' }],
    });
  }
  expect(await api.all('/v1/instructions?type=spread,holding&status=queued&member=417')).toHaveLength(2);
});

test("a user's text comes back as it went in", async () => {
  const api = await startService();
  const text = `a\\n "b" <c> &amp; '; -- é😀`;
  const { body } = await api.post('/v1/instructions', sample('spread', { reference: text, remarks: text }));
  for (const name of ['reference', 'search']) {
    const found = await api.all(`/v1/instructions?${name}=${encodeURIComponent(text)}`);
    expect(found).toMatchObject([{ id: body.id, instruction: { remarks: text } }]);
  }
});

test('an invalid instruction gets all its findings, and a dry run stores nothing', async () => {
  const api = await startService();
  const invalid = await api.post('/v1/instructions', sample('exercise', { quantity: 0, colour: 'red' }));
  expect([invalid.status, invalid.body.findings.map(({ path }) => path).sort()]).toEqual([422, ['colour', 'quantity']]);
  const { body } = await api.post('/v1/instructions/dry-run', sample('exercise'));
  expect(body).toMatchObject({
    valid: true,
    fixml: expect.stringContaining('<PosMntReq'),
    summary: expect.stringContaining('irrevocable'),
  });
  expect(await api.all('/v1/instructions')).toEqual([]);
});

test('a queued instruction can be cancelled, on record; one in a batch cannot', async () => {
  const api = await startService();
  const first = (await api.post('/v1/instructions', sample('exercise'))).body;
  const second = (await api.post('/v1/instructions', sample('spread'))).body;
  await api.sql(`UPDATE instructions SET status = 'batched' WHERE id = $1`, [second.id]);
  expect((await api.post(`/v1/instructions/${first.id}/cancel`, { reason: 'Wrong desk' })).body.status).toBe(
    'cancelled',
  );
  expect((await api.post(`/v1/instructions/${first.id}/cancel`)).status).toBe(200);
  expect((await api.get(`/v1/instructions/${first.id}`)).body.timeline).toMatchObject([
    {},
    { action: 'cancelled', reason: 'Wrong desk' },
  ]);
  expect((await api.post(`/v1/instructions/${second.id}/cancel`)).status).toBe(409);
});

describe('Idempotency-Key', () => {
  const key = { 'idempotency-key': 'order-1' };

  test('gives the first answer again, whatever has happened since', async () => {
    const api = await startService();
    const instruction = sample('exercise', { businessDate: undefined });
    const first = await api.post('/v1/instructions', instruction, key);
    await api.post(`/v1/instructions/${first.body.id}/cancel`);
    api.clock.set('2026-12-22', '00:01');
    const reordered = Object.fromEntries(Object.entries(instruction).reverse());
    const again = await (await api.as('submitter')).post('/v1/instructions', reordered, key);
    expect([again.status, again.body, again.headers.get('idempotent-replayed')]).toEqual([201, first.body, 'true']);
  });

  test('refuses another body, valid or not, and an empty key', async () => {
    const api = await startService();
    await api.post('/v1/instructions', sample('exercise'), key);
    for (const quantity of [1, 0])
      expect((await api.post('/v1/instructions', sample('exercise', { quantity }), key)).status).toBe(409);
    expect((await api.post('/v1/instructions', sample('exercise'), { 'idempotency-key': '' })).status).toBe(400);
    expect(await api.all('/v1/instructions')).toHaveLength(1);
  });

  test('queues once when the same request reaches two nodes many times at once', async () => {
    const one = await startService();
    const two = await startService({ databaseUrl: one.settings.databaseUrl });
    const requests = Array.from({ length: 60 }, (_, index) =>
      [one, two][index % 2].post('/v1/instructions', sample('exercise', { quantity: 1 + (index % 3) }), {
        'idempotency-key': `k${index % 3}`,
      }),
    );
    const answers = await Promise.all(requests);
    expect(new Set(answers.map(({ status, body }) => `${status} ${body.id} ${body.instruction.quantity}`)).size).toBe(
      3,
    );
    expect(await one.all('/v1/instructions')).toHaveLength(3);
  });
});

test('a reference is taken once for a member and date, even in a race, and the others in the race are not harmed', async () => {
  const one = await startService();
  const two = await startService({ databaseUrl: one.settings.databaseUrl });
  const requests = Array.from({ length: 40 }, (_, index) =>
    [one, two][index % 2].post(
      '/v1/instructions',
      sample('exercise', { quantity: index + 1, reference: index < 20 ? 'same' : `own-${index}` }),
    ),
  );
  const statuses = (await Promise.all(requests)).map(({ status }) => status);
  expect(statuses.slice(0, 20).sort()).toEqual([201, ...Array(19).fill(409)]);
  expect(statuses.slice(20)).toEqual(Array(20).fill(201));
  expect(
    (await one.post('/v1/instructions', sample('exercise', { reference: 'same', businessDate: '2026-12-22' }))).status,
  ).toBe(201);
});

describe('warnings before queuing', () => {
  test('a likely duplicate names the other, until that one is cancelled', async () => {
    const api = await startService();
    const first = await api.post('/v1/instructions', sample('allocation', { reference: 'a' }));
    const twin = sample('allocation', { reference: 'b', allocationId: 'OTHER' });
    const { body } = await api.post('/v1/instructions/dry-run', twin);
    expect(body.findings).toMatchObject([
      { code: 'likely-duplicate', message: expect.stringContaining(`instruction ${first.body.id}`) },
    ]);
    await api.post(`/v1/instructions/${first.body.id}/cancel`);
    expect(codes(await api.post('/v1/instructions', twin))).toEqual([]);
  });

  test('contradictions around expiry', async () => {
    const api = await startService();
    const { account } = sample('exercise');
    const submit = async (type, instrument) =>
      codes(await api.post('/v1/instructions', { type, account, instrument, quantity: 5 }));
    expect(await submit('do-not-exercise', expiringToday)).toEqual([]);
    expect(await submit('expiring-exercise', expiringToday)).toEqual(['warning contrary-declarations']);
    expect(await submit('exercise', expiringToday)).toEqual(['warning exercise-on-expiry']);
    expect(await submit('do-not-exercise', { ...expiringToday, contractDate: '2026-12-22' })).toEqual([
      'warning not-expiring',
    ]);
    api.clock.set('2026-12-24', '10:00');
    expect(await submit('do-not-exercise', { ...expiringToday, contractDate: '2026-12-25' })).toEqual([
      'warning closed-contract-date',
    ]);
  });
});

describe('dates and cut-offs', () => {
  const cutOffs = { exercise: '19:00', default: '20:00' };

  test('a past or closed date is refused, and a later one waits', async () => {
    const api = await startService();
    const submit = async (businessDate) =>
      codes(await api.post('/v1/instructions?lateReason=x', sample('exercise', { businessDate })));
    expect(await submit('2026-12-18')).toEqual(['error past-date']);
    expect(await submit('2026-12-25')).toEqual(['error closed-date']);
    expect(await submit('2026-12-22')).toEqual(['warning later-date']);
  });

  test('on a closed day, a missing date is the next open one', async () => {
    const api = await startService();
    api.clock.set('2026-12-25', '23:30');
    expect(
      (await api.post('/v1/instructions', sample('exercise', { businessDate: undefined }))).body.businessDate,
    ).toBe('2026-12-28');
  });

  test.each([
    ['2027-03-12', '2027-03-13T01:00:00Z'],
    ['2027-03-15', '2027-03-16T00:00:00Z'],
    ['2027-11-05', '2027-11-06T00:00:00Z'],
    ['2027-11-08', '2027-11-09T01:00:00Z'],
  ])('on %s, an exercise is late from %s', async (businessDate, cutOff) => {
    let now = new Date(Date.parse(cutOff) - 1000);
    const api = await startService({ calendar: { cutOffs } }, { now: () => now });
    const check = async (type) => codes(await api.post('/v1/instructions/dry-run', sample(type, { businessDate })));
    expect(await check('exercise')).toEqual([]);
    now = new Date(cutOff);
    expect([await check('exercise'), await check('spread')]).toEqual([['error after-cut-off'], []]);
  });

  test('a late instruction can be forced, on record', async () => {
    const api = await startService({ calendar: { cutOffs } });
    api.clock.set(TODAY, '20:05');
    const forced = await api.post(
      '/v1/instructions?lateReason=Agreed+with+OCC',
      sample('do-not-exercise', { instrument: expiringToday }),
    );
    expect(codes(forced)).toEqual(['warning after-cut-off', 'warning after-contrary-notice-time']);
    expect((await api.get(`/v1/instructions/${forced.body.id}`)).body.timeline[0].data.lateReason).toBe(
      'Agreed with OCC',
    );
  });

  test('in a rehearsal a past date only warns', async () => {
    const api = await startService({ calendar: { enforce: false } });
    expect(codes(await api.post('/v1/instructions', sample('exercise', { businessDate: '2005-11-28' })))).toEqual([
      'warning distant-contract-date',
      'warning past-date',
    ]);
  });
});
