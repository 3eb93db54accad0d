import { expect, test } from 'vitest';
import { execution, tradeBreak } from '../libs/cfe/reading.js';
import { TODAY } from '../support/service.js';
import { codesOf, FILL, north, request, south, startDesk } from './desk.js';

const SECOND = `${TODAY}-A1234B568-buy`;
const FILLS = [execution({ 32: 1800 }), execution({ 17: 'A1234B568', 32: 900, 31: '18.3' })];
const receivers = [north, south, { member: '00790', type: 'C' }].map((account) => ({ account, quantity: 900 }));
const AVERAGED = { fills: [FILL, SECOND], method: 'average-price', receivers };
const reason = 'Wrong firm';

async function deskWithGroup(settings = {}) {
  const desk = await startDesk({}, settings);
  await desk.handIn(...FILLS);
  const allocate = async () => (await desk.post('/v1/fills/allocations', AVERAGED)).body;
  const statuses = async (id = 1) =>
    (await desk.get(`/v1/fills/allocations/${id}`)).body.allocations.map(({ status }) => status);
  async function sendAndReject(id) {
    await desk.post('/v1/batches');
    await desk.sweep('delivery');
    await desk.post(`/v1/instructions/${id}/outcome`, { status: 'rejected', reason });
  }
  return { ...desk, allocate, statuses, sendAndReject, risk: await desk.as('approver') };
}

test('a request is approved or declined whole, on its total, and so is its repair', async () => {
  const desk = await deskWithGroup({ approval: { rules: [{ minQuantity: 1000 }] } });
  const plan = (await desk.post('/v1/fills/allocations/dry-run', AVERAGED)).body;
  expect(plan.allocations.map(({ needsApproval }) => needsApproval)).toEqual([true, true, true]);
  await desk.allocate();
  await desk.risk.post('/v1/instructions/2/decline', { reason });
  expect(await desk.statuses()).toEqual(['cancelled', 'cancelled', 'cancelled']);

  await desk.allocate();
  await desk.risk.post('/v1/instructions/6/approve');
  expect(await desk.statuses(2)).toEqual(['queued', 'queued', 'queued']);
  await desk.sendAndReject(4);
  const { body } = await desk.post('/v1/rejects/4/repair', { changes: { contraAccount: { member: '00791' } } });
  expect(body).toMatchObject({ status: 'pending-approval', statusReason: expect.stringContaining('comes to 2700') });
});

test('a repaired allocation stays in its group, so a change to any fill of the average stops it, and says so', async () => {
  const desk = await deskWithGroup();
  const { allocations } = await desk.allocate();
  const { id } = allocations.find(({ fillId }) => fillId === SECOND);
  await desk.sendAndReject(id);
  const repair = (await desk.post(`/v1/rejects/${id}/repair`, {})).body;
  expect((await desk.statuses()).at(-1)).toBe('queued');

  await desk.handIn(tradeBreak({ 20: 2, 32: 1800, 9620: '18.2' }));
  expect((await desk.statuses()).at(-1)).toBe('cancelled');
  expect(await desk.all('/v1/exceptions?kind=instruction-undone')).toMatchObject([{ subjectId: repair.id }]);
  expect((await desk.post(`/v1/rejects/${id}/repair`, {})).body).toMatchObject({
    status: 409,
    detail: expect.stringContaining('average price'),
  });
});

test('an allocation that a price correction cancels in the queue leaves the day not accounted for', async () => {
  const desk = await startDesk();
  await desk.handIn(execution());
  await desk.allocate(10);
  await desk.handIn(tradeBreak({ 20: 2, 9620: '18.2' }));
  expect(await desk.openExceptions()).toMatchObject([
    { kind: 'instruction-undone', message: expect.stringContaining('18.2') },
  ]);
  expect((await desk.get('/v1/summary')).body.accountedFor).toBe(false);
});

async function typedAllocation(desk) {
  await desk.handIn(execution());
  const plan = await desk.post('/v1/fills/allocations/dry-run', request(10, { account: { member: '00123' } }));
  return plan.body.allocations[0].instruction;
}

test('no more is given up than a fill has, although it waits for its restatement', async () => {
  const desk = await startDesk();
  const typed = { ...(await typedAllocation(desk)), tradeId: 'A1234B569' };
  await desk.handIn(execution({ 17: 'A1234B569', 55: 'VXT', 48: '0003lS' }));
  expect((await desk.fill(`${TODAY}-A1234B569-buy`)).status).toBe('pending');
  const submit = async (quantity, allocationId) => {
    const { status, body } = await desk.post('/v1/instructions', { ...typed, quantity, allocationId });
    return [status, ...codesOf(body)];
  };
  expect(await submit(500, 'A')).toEqual([422, 'fill-over-allocated']);
  expect(await submit(6, 'B')).toEqual([201, 'fill-differs']);
  expect(await submit(5, 'C')).toEqual([422, 'fill-over-allocated']);
});

test('a limited key learns nothing of a fill that it may not see, and cannot use it up', async () => {
  const desk = await startDesk({ member: undefined });
  const typed = await typedAllocation(desk);
  const client = await desk.as('submitter', { members: ['00123'] });
  for (const probe of [{ price: '1' }, { quantity: 500 }])
    expect((await client.post('/v1/instructions/dry-run', { ...typed, ...probe })).body.findings).toEqual([]);
  expect((await client.post('/v1/instructions', typed)).status).toBe(201);
  expect(await desk.fill()).toMatchObject({ allocated: 0, free: 10 });
});
