import { expect, test } from 'vitest';
import { sample } from '../support/instructions.js';
import { startService, TODAY } from '../support/service.js';

const fourEyes = { approval: { rules: [{ type: 'exercise' }] }, calendar: { cutOffs: { default: '19:00' } } };

test('rules by type, by quantity and for duplicates hold an instruction', async () => {
  const rules = [{ type: 'holding' }, { type: 'exercise', minQuantity: 100 }, { minQuantity: 5000 }];
  const api = await startService({ approval: { rules, duplicates: true } });
  const held = async (type, changes) =>
    (await api.post('/v1/instructions', sample(type, changes))).body.status === 'pending-approval';
  expect(await held('holding', { quantity: 0 })).toBe(true);
  expect(await held('exercise', { quantity: 99 })).toBe(false);
  expect(await held('exercise', { quantity: 99 })).toBe(true);
  expect(await held('exercise', { quantity: 100 })).toBe(true);
  expect(await held('spread', { quantity: 4999 })).toBe(false);
  expect(await held('gross-position-adjustment', { longQuantity: undefined, shortQuantity: 5000 })).toBe(true);
  expect(await held('do-not-exercise', { all: true, quantity: 1 })).toBe(true);
});

test('only someone other than the submitter decides, and only once', async () => {
  const api = await startService(fourEyes);
  const [desk, sameDesk, risk] = [
    await api.as('approver', { name: 'desk' }),
    await api.as('approver', { name: 'desk' }),
    await api.as('approver'),
  ];
  const { id } = (await desk.post('/v1/instructions', sample('exercise'))).body;
  expect((await sameDesk.post(`/v1/instructions/${id}/approve`)).status).toBe(403);
  const answers = await Promise.all([
    risk.post(`/v1/instructions/${id}/approve`),
    api.post(`/v1/instructions/${id}/approve`),
  ]);
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect((await risk.post(`/v1/instructions/${id}/decline`, { reason: 'No' })).status).toBe(409);
  expect((await api.get(`/v1/instructions/${id}`)).body.timeline.map(({ action }) => action)).toEqual([
    'pending-approval',
    'queued',
  ]);
});

test('an upload is approved or declined as one, leaving alone what did not wait', async () => {
  const api = await startService(fourEyes);
  const risk = await api.as('approver');
  const upload = async (quantity) =>
    (await api.post('/v1/uploads', [sample('exercise', { quantity }), sample('spread', { quantity })])).body.id;
  const statuses = async (id) => (await api.all(`/v1/instructions?uploadId=${id}`)).map(({ status }) => status);
  const [good, bad] = [await upload(1), await upload(2)];
  expect((await risk.post(`/v1/uploads/${good}/approve`)).body).toEqual({ count: 1 });
  expect((await risk.post(`/v1/uploads/${bad}/decline`, { reason: 'Wrong file' })).body).toEqual({ count: 1 });
  expect([await statuses(good), await statuses(bad)]).toEqual([
    ['queued', 'queued'],
    ['queued', 'cancelled'],
  ]);
});

test('one still waiting near its cut-off is an exception, and after it needs a reason', async () => {
  const api = await startService(fourEyes);
  const risk = await api.as('approver');
  const { id } = (await api.post('/v1/instructions', sample('exercise'))).body;
  const exceptionsAt = async (time) => {
    api.clock.set(TODAY, time);
    await api.sweep('approvals');
    return api.all('/v1/exceptions');
  };
  expect(await exceptionsAt('18:29')).toEqual([]);
  expect(await exceptionsAt('18:30')).toMatchObject([{ kind: 'approval-waiting', subjectId: id }]);
  expect(await exceptionsAt('19:01')).toHaveLength(1);
  expect((await risk.post(`/v1/instructions/${id}/approve`)).body.findings).toMatchObject([{ code: 'after-cut-off' }]);
  expect((await risk.post(`/v1/instructions/${id}/approve`, { lateReason: 'OCC extended' })).body.status).toBe(
    'queued',
  );
  expect(await api.all('/v1/exceptions')).toEqual([]);
});
