import { DataSource } from 'typeorm';
import { expect, test } from 'vitest';
import { Journal } from '#server/platform/journal/journal.service';
import { OWNER, seed, SETTINGS } from '../platform/access/route-fixtures.js';
import { sample } from '../support/instructions.js';
import { startService } from '../support/service.js';

const page = async (api, query = '') => (await api.get(`/v1/events?${query}`)).body;
const types = async (api, query = '') => (await page(api, query)).items.map(({ type }) => type);

test('a change that began first and commits last holds up no other, and is not skipped', async () => {
  const api = await startService();
  const slow = api.app.get(DataSource).createQueryRunner();
  await slow.startTransaction();
  await api.app.get(Journal).record(slow.manager, 'test', { subject: 'batch', subjectId: '1', action: 'sent' });
  await api.post('/v1/instructions', sample('exercise'));
  const first = await page(api);
  await slow.commitTransaction().finally(() => slow.release());

  expect(first).toMatchObject({ items: [{ id: '2', position: 1 }], hasMore: false });
  expect((await page(api, `cursor=${first.nextCursor}`)).items).toMatchObject([{ id: '1', position: 2 }]);
});

test('the feed is filtered by type and member, keeps access to admins, and can begin at its end', async () => {
  const api = await startService();
  const viewer = await api.as('viewer');
  const many = Array.from({ length: 2100 }, (_, index) => sample('exercise', { reference: `r${index + 1}` }));
  await api.post('/v1/uploads', many);
  const { nextCursor: end, items } = await page(viewer, 'start=latest');
  await api.post('/v1/instructions/2000/cancel', { reason: 'Mistake' });

  const cancelled = { type: 'instruction.cancelled', subjectId: '2000', reference: 'r2000', reason: 'Mistake' };
  expect([items, (await page(viewer, `cursor=${end}`)).items]).toMatchObject([[], [cancelled]]);
  expect(await types(viewer, 'type=upload.*,instruction.cancelled,key.*')).toEqual(['upload.taken', cancelled.type]);
  expect(await types(api, 'limit=2')).toEqual(['key.created', 'instruction.queued']);
  expect(await page(viewer, 'member=9')).toMatchObject({ items: [], hasMore: false });
  const positions = [];
  for (let body = { nextCursor: '', hasMore: true }; body.hasMore;) {
    body = await page(viewer, `member=417&limit=999&cursor=${body.nextCursor}`);
    positions.push(...body.items.map(({ position }) => position));
  }
  expect(positions).toEqual(Array.from({ length: 2102 }, (_, index) => index + 2));
  for (const query of ['type=batch', 'cursor=zzz', `cursor=${btoa('[-1,""]')}`])
    expect((await page(api, query)).status).toBe(400);
});

test('status changes, give-ups, files, breaks and exceptions are all events', async () => {
  const api = await startService(SETTINGS);
  await seed(api);
  const ofTheMember = [
    ...['queued', 'pending-approval', 'batched', 'sent', 'rejected'].map((status) => `instruction.${status}`),
    ...['upload.taken', 'batch.sent', 'give-up.received', 'stock-loan-break.opened', 'exception.raised'],
  ];
  const limited = await api.as('viewer', { members: [OWNER] });
  expect(await types(limited, 'limit=1000')).toEqual(expect.arrayContaining(ofTheMember));
  expect(await types(api, 'type=dds-file.*&limit=2')).toEqual(['dds-file.received', 'dds-file.stored']);
});

test('a cursor from before a restore is refused rather than skipping what has taken its place', async () => {
  const [lost, restored] = [await startService(), await startService()];
  await lost.post('/v1/instructions', sample('exercise'));
  const { nextCursor } = await page(lost);
  expect((await page(restored, `cursor=${nextCursor}`)).status).toBe(409);
  await restored.post('/v1/instructions', sample('exercise', { quantity: 9 }));
  expect((await page(restored, `cursor=${nextCursor}`)).status).toBe(409);
});
