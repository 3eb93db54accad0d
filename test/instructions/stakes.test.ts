import { expect, test } from 'vitest';
import { PASSWORD, signedIn } from '../platform/access/browser.js';
import { sample } from '../simulator/firm.js';
import { startService } from '../support/service.js';

const THOUSAND = { approval: { rules: [{ minQuantity: 1000 }] } };
const statusOf = async (api, value) => (await api.post('/v1/instructions', value)).body.status;

test('a declaration is judged by what it puts at stake, not by the number in it', async () => {
  const api = await startService(THOUSAND);
  for (const [type, quantity, status] of [
    ['expiring-exercise', 0, 'pending-approval'],
    ['expiring-exercise', 1, 'pending-approval'],
    ['do-not-exercise', 999, 'queued'],
    ['position-change', 0, 'pending-approval'],
    ['position-change', 5, 'queued'],
  ])
    expect([type, quantity, await statusOf(api, sample(type, { quantity }))]).toEqual([type, quantity, status]);
});

test('the rows of one upload on one position count together', async () => {
  const api = await startService(THOUSAND);
  const elsewhere = sample('exercise', { quantity: 900, account: { member: '00123', type: 'C' } });
  const { body } = await api.post('/v1/uploads', [
    sample('exercise', { quantity: 600 }),
    elsewhere,
    sample('exercise', { quantity: 500 }),
  ]);
  expect(body.verdicts.map(({ outcome }) => outcome)).toEqual(['pending-approval', 'queued', 'pending-approval']);
  expect((await api.get('/v1/instructions/1')).body.statusReason).toContain('comes to 1100');
});

test('uploaded allocations that share an average price are decided together', async () => {
  const api = await startService(THOUSAND);
  const part = (allocationId, changes) =>
    sample('allocation', { allocationId, quantity: 600, averagePriced: true, ...changes });
  await api.post('/v1/uploads', [
    part('A'),
    part('B', { account: { member: '00123', type: 'C' } }),
    part('C', { price: '2' }),
  ]);
  await (await api.as('approver')).post('/v1/instructions/2/decline', { reason: 'Wrong firm' });
  expect((await api.all('/v1/instructions')).map(({ status }) => status)).toEqual(['queued', 'cancelled', 'cancelled']);
});

test('such allocations are cancelled together while they wait, and none leaves while another cannot', async () => {
  const api = await startService({ approval: { rules: [{ minQuantity: 1000 }, { type: 'spread' }] } });
  const part = (allocationId, quantity) => sample('allocation', { allocationId, quantity, averagePriced: true });
  await api.post('/v1/uploads', [part('A', 600), part('B', 500)]);
  await api.post('/v1/instructions/2/cancel');
  await api.post('/v1/uploads', [part('C', 1), sample('spread'), part('D', 2)]);
  await api.post('/v1/batches');
  const statuses = (await api.all('/v1/instructions')).map(({ status }) => status).reverse();
  expect(statuses).toEqual(['cancelled', 'cancelled', 'queued', 'pending-approval', 'queued']);
});

test('a listed warning needs a second person, and a misspelt one stops the start', async () => {
  const api = await startService({ members: ['417'], approval: { warnings: ['unknown-member'] } });
  const of = (member) => sample('exercise', { account: { member, type: 'C' } });
  expect(await statusOf(api, of('00417'))).toBe('queued');
  expect((await api.post('/v1/instructions/dry-run', of('00471'))).body).toMatchObject({
    needsApproval: true,
    findings: [{ code: 'unknown-member', severity: 'warning', message: expect.stringContaining('(00417)') }],
  });
  expect(await statusOf(api, of('00471'))).toBe('pending-approval');
  await expect(startService({ approval: { warnings: ['unknown-membre'] } })).rejects.toThrow(
    'Did you mean unknown-member?',
  );
});

test('the person that a program acts for cannot approve, in person or through a program', async () => {
  const api = await startService({ approval: { rules: [{ type: 'exercise' }] } });
  const [desk, risk] = [await api.as('submitter'), await api.as('approver')];
  const onBehalfOf = (name) => ({ 'on-behalf-of': name });
  await api.post('/v1/people', { name: 'operator', role: 'approver', password: PASSWORD });
  const browser = await signedIn(api.url, 'operator');

  const { body } = await desk.post('/v1/instructions', sample('exercise'), onBehalfOf('Operator'));
  const approve = `/v1/instructions/${body.id}/approve`;
  expect(body).toMatchObject({ submittedBy: 'key:submitter', onBehalfOf: 'person:operator' });
  expect((await browser.post(approve)).body).toMatchObject({
    status: 403,
    detail: expect.stringContaining('for you'),
  });
  expect((await risk.post(approve, {}, onBehalfOf('operator'))).status).toBe(403);
  expect((await browser.post(approve, {}, onBehalfOf('other'))).status).toBe(400);
  expect((await risk.post(approve, {}, onBehalfOf(''))).status).toBe(400);
  expect((await risk.post(approve, {}, onBehalfOf('supervisor'))).status).toBe(200);
  const { timeline } = (await api.get(`/v1/instructions/${body.id}`)).body;
  expect(timeline.map(({ data }) => data.onBehalfOf)).toEqual(['person:operator', 'person:supervisor']);
});
