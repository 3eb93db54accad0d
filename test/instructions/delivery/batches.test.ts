import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { INSTRUCTION_TYPES, writeBatch } from '#libs/occ/instructions';
import { canonical, readAll, sample } from '../../support/instructions.js';
import { TODAY } from '../../support/service.js';
import { FIRST_FILE, instruction, office, quantitiesIn } from './office.js';

test('what is queued arrives as one file, in order, with each line and step on record', async () => {
  const api = await office({ jobs: { enabled: true }, batches: { everySeconds: 0 } });
  const samples = INSTRUCTION_TYPES.map((type) =>
    sample(type, { account: { ...sample(type).account, member: '00123' } }),
  );
  for (const each of samples) expect((await api.post('/v1/instructions', each)).status).toBe(201);
  const { status, body } = await api.post('/v1/batches');
  expect([status, body.items]).toMatchObject([202, [{ fileName: FIRST_FILE, instructionCount: 13 }]]);
  await api.becomes('sent');

  expect(api.files()).toEqual([FIRST_FILE]);
  expect(api.read()).toBe(writeBatch(samples.map(canonical)));
  expect((await api.get('/v1/batches/1/file')).text).toBe(api.read());
  const batch = await api.batch();
  expect(batch.sha256).toBe(createHash('sha256').update(api.read()).digest('hex'));
  expect(batch.timeline.map(({ action }) => action)).toEqual(['created', 'renaming', 'sent']);
  for (const { id } of await api.all('/v1/instructions?batchId=1')) {
    const { fixml, batchLine, timeline } = (await api.get(`/v1/instructions/${id}`)).body;
    expect(api.read().split('\n')[batchLine - 1]).toBe(fixml);
    expect(timeline.map(({ action }) => action)).toEqual(['queued', 'batched', 'sent']);
  }
  expect(await api.send()).toEqual([]);
});

test("each member's files are numbered, named by the template, and split at the limit", async () => {
  const api = await office({
    batches: { fileName: 'M{member}.{date}.{sequence}', maxInstructions: 2, singleLine: true },
  });
  for (const quantity of [1, 2, 3]) await api.submit(quantity);
  await api.submit(4, { member: '00456' });
  await api.send();
  await api.deliver();
  expect(Object.fromEntries(api.files().map((name) => [name, quantitiesIn(api.read(name))]))).toEqual({
    'M00123.20261221.0001': [1, 2],
    'M00123.20261221.0002': [3],
    'M00456.20261221.0001': [4],
  });
  expect(api.read('M00123.20261221.0001')).toMatch(/^<FIXML.*<\/FIXML>\n$/);
});

test('a large upload arrives whole and in order, whatever the limit on incoming files', async () => {
  const api = await office({ maxFileMegabytes: 1 });
  const quantities = Array.from({ length: 5000 }, (_, index) => index + 1);
  const notice = instruction(1);
  for (const half of [quantities.slice(0, 2500), quantities.slice(2500)])
    await api.post(
      '/v1/uploads',
      half.map((quantity) => ({ ...notice, quantity })),
    );
  expect((await api.send())[0].size).toBeGreaterThan(2 ** 20);
  await api.deliver();
  expect(quantitiesIn(api.read())).toEqual(quantities);
  expect((await readAll(api.read())).fileFindings).toEqual([]);
  expect(await api.all('/v1/instructions?status=batched')).toEqual([]);
});

test("a caller limited to a member sends, sees and touches no other's", async () => {
  const api = await office();
  const desk = await api.as('approver', { members: ['00456'] });
  await api.submit(1);
  await api.submit(2, { member: '00456' });
  await api.submit(3, { member: '00789' });
  expect((await desk.post('/v1/batches', { member: '123' })).status).toBe(403);
  expect((await desk.post('/v1/batches')).body.items).toMatchObject([{ member: '00456' }]);
  expect(await api.send({ member: '123' })).toMatchObject([{ id: '2', member: '00123' }]);
  expect(await desk.all(`/v1/batches?businessDate=${TODAY}`)).toMatchObject([{ id: '1' }]);
  for (const path of ['', '/file']) expect((await desk.get(`/v1/batches/2${path}`)).status).toBe(404);
  for (const action of ['retry', 'hold', 'abandon'])
    expect((await desk.post(`/v1/batches/2/${action}`, { reason: 'Mine' })).status).toBe(404);
  expect((await desk.post('/v1/batches/2/settle', { reason: 'Mine', outcome: 'sent' })).status).toBe(404);
});

test('an instruction cancelled while batches are made is either cancelled or sent', async () => {
  const api = await office();
  const submitted = await Promise.all(Array.from({ length: 20 }, (_, index) => api.submit(index + 1)));
  const answers = await Promise.all(
    submitted.map(({ id }, index) =>
      index % 4 === 3 ? api.post('/v1/batches') : api.post(`/v1/instructions/${id}/cancel`),
    ),
  );
  await api.deliver();
  const kept = submitted
    .filter((_, index) => answers[index].status !== 200)
    .map(({ instruction }) => instruction.quantity);
  const sent = api.files().flatMap((name) => quantitiesIn(api.read(name)));
  expect(sent.sort()).toEqual(kept.sort());
});

test('nothing overtakes an instruction on its position that waits for approval, but exercises pass each other', async () => {
  const api = await office({
    approval: { rules: [{ minQuantity: 100 }] },
    calendar: { cutOffs: { default: '19:00' } },
  });
  const risk = await api.as('approver');
  const { account, instrument } = instruction(1);
  const spread = { type: 'spread', account, instrument };
  const unapproved = await api.submit(100);
  await api.submit(1);
  await api.submit(2, spread);
  await api.submit(3);
  await api.submit(4, { ...spread, instrument: { ...instrument, strike: '99' } });
  await api.send();
  api.clock.set(TODAY, '18:55');
  await api.sweep('urgent-batches');
  expect(await api.exceptions()).toEqual(['instructions-waiting']);

  await risk.post(`/v1/instructions/${unapproved.id}/approve`);
  await api.sweep('urgent-batches');
  await api.deliver();
  expect(api.files().map((name) => quantitiesIn(api.read(name)))).toEqual([
    [1, 4],
    [100, 2, 3],
  ]);
  expect(await api.exceptions()).toEqual([]);
});
