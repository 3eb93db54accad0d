import { describe, expect, test } from 'vitest';
import { Intake } from '#server/instructions/intake/intake.service';
import { option, sample } from '../simulator/firm.js';
import { startService, TODAY } from '../support/service.js';

const codesOf = ({ body }) => body.findings.map(({ code }) => code);
const declaration = (type, quantity) => sample(type, { quantity, instrument: { ...option, contractDate: TODAY } });

test.each([
  ['unknown', 'do-not-exercise', /adds them up, 17 will be left unexercised; if it takes the last, 7 will/],
  ['adds', 'expiring-exercise', /OCC adds them up, so 17 will be exercised/],
  ['replaces', 'expiring-exercise', /OCC takes the last, so 7 will be exercised/],
])('a second declaration on one position says what OCC will do (%s)', async (secondDeclaration, type, outcome) => {
  const api = await startService({ instructions: { secondDeclaration } });
  const warning = { code: 'repeated-declaration', severity: 'warning', message: expect.stringMatching(outcome) };
  const file = await api.post('/v1/uploads/dry-run', [declaration(type, 10), declaration(type, 7)]);
  expect(file.body.findings).toMatchObject([warning]);
  await api.post('/v1/instructions', declaration(type, 10));
  expect((await api.post('/v1/instructions/dry-run', declaration(type, 7))).body.findings).toMatchObject([warning]);
  await api.post('/v1/instructions/1/cancel');
  expect(codesOf(await api.post('/v1/instructions', declaration(type, 7)))).toEqual([]);
});

test('a claim and a reject of one give-up, and an allocation id used again, are each a warning', async () => {
  const api = await startService();
  const submit = async (type, changes) => codesOf(await api.post('/v1/instructions', sample(type, changes)));
  expect(await submit('allocation-response')).toEqual([]);
  expect(await submit('allocation-response', { responseId: 'R2', decision: 'reject' })).toEqual(['repeated-response']);
  expect(await submit('allocation', { allocationId: 'G1' })).toEqual([]);
  expect(await submit('allocation', { allocationId: 'G1', quantity: 3 })).toEqual(['repeated-allocation-id']);
  expect(await submit('allocation', { allocationId: 'G1', account: { member: '00789', type: 'C' } })).toEqual([]);
});

test('of two declarations on one position sent to two nodes at once, one sees the other', async () => {
  const api = await startService();
  const nodes = [api, await startService({ databaseUrl: api.settings.databaseUrl })];
  const answers = await Promise.all(
    [1, 2, 3, 4].map((n) => nodes[n % 2].post('/v1/instructions', declaration('do-not-exercise', n))),
  );
  expect(answers.filter((answer) => !codesOf(answer).length)).toHaveLength(1);
});

test("a single that arrives during an upload sees its rows, and another member's is not held up", async () => {
  const api = await startService();
  let single, other;
  api.app.get(Intake).addScreen(async (_db, [first]) => {
    if (!first?.place) return;
    single = api.post('/v1/instructions', sample('exercise'));
    other = await api.post('/v1/instructions', sample('exercise', { account: { member: '00789', type: 'C' } }));
  });
  await api.post('/v1/uploads', [sample('exercise')]);
  expect([other.status, codesOf(await single)]).toEqual([201, ['likely-duplicate']]);
});

describe('an upload sent again', () => {
  const rows = [sample('exercise', { businessDate: undefined }), sample('spread', { businessDate: undefined })];

  test('with its Idempotency-Key is the first upload, though forced or a day later', async () => {
    const api = await startService();
    const key = { 'idempotency-key': 'file-1' };
    expect((await api.post('/v1/uploads', [{ type: 'exercise' }], key)).status).toBe(422);
    const { id } = (await api.post('/v1/uploads?force=true', rows, key)).body;
    api.clock.set('2026-12-22', '00:05');
    const retry = await api.post('/v1/uploads?force=true', rows, key);
    expect([retry.status, retry.body.id, retry.headers.get('idempotent-replayed')]).toEqual([200, id, 'true']);
    expect((await api.post('/v1/uploads', rows.slice(1), key)).status).toBe(409);
    expect(await api.all('/v1/instructions')).toHaveLength(2);

    const client = await api.as('submitter', { members: ['00789'] });
    const own = { ...rows[0], account: { member: '00789', type: 'C' } };
    expect((await client.post('/v1/uploads', [own], key)).status).toBe(201);
  });

  test('says how its instructions stand now', async () => {
    const api = await startService();
    await api.post('/v1/uploads', rows);
    for (const id of [1, 2]) await api.post(`/v1/instructions/${id}/cancel`);
    expect((await api.post('/v1/uploads', rows)).body).toMatchObject({
      statuses: { queued: 0, cancelled: 2 },
      verdicts: [{ outcome: 'queued', status: 'cancelled' }, { status: 'cancelled' }],
      findings: [{ code: 'repeated-upload', message: expect.stringContaining('now: 2 cancelled') }],
    });
  });
});

describe("a cancelled instruction's reference", () => {
  const exercise = (quantity, reference = 'EX-1') => sample('exercise', { quantity, reference });

  test('is taken over once, by a correction that names it', async () => {
    const api = await startService();
    await api.post('/v1/instructions', exercise(100));
    expect((await api.post('/v1/instructions?replaces=1', exercise(10))).status).toBe(409);
    await api.post('/v1/instructions/1/cancel');
    expect((await api.post('/v1/instructions', exercise(100))).body.detail).toContain('replaces=1');
    expect(codesOf(await api.post('/v1/instructions?replaces=1', exercise(10, 'EX-2')))).toEqual(['not-replaceable']);

    const answers = await Promise.all([10, 11].map((n) => api.post('/v1/instructions?replaces=1', exercise(n))));
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 409]);
    const [correction, original] = await api.all('/v1/instructions?reference=EX-1');
    expect([correction.replaces, original.replacedBy]).toEqual(['1', correction.id]);
    await api.post(`/v1/instructions/${correction.id}/cancel`);
    expect((await api.post('/v1/instructions?replaces=1', exercise(10))).status).toBe(409);
    expect((await api.post('/v1/audit/verify')).body.findings).toEqual([]);
  });

  test('is taken over by a corrected upload, but a live one is not', async () => {
    const api = await startService();
    await api.post('/v1/uploads', [exercise(100), exercise(200, 'EX-2')]);
    await api.post('/v1/instructions/1/cancel');
    const { body } = await api.post('/v1/uploads?replaces=1&partial=true', [
      exercise(10),
      exercise(20, 'EX-2'),
      exercise(30),
    ]);
    expect(body.verdicts.map(({ outcome }) => outcome)).toEqual(['queued', 'invalid', 'invalid']);
  });
});
