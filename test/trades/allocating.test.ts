import { describe, expect, test } from 'vitest';
import { execution, tradeBreak } from '../libs/cfe/reading.js';
import { sample } from '../support/instructions.js';
import { TODAY } from '../support/service.js';
import { codesOf, FILL, north, request, south, startDesk } from './desk.js';

const SECOND = `${TODAY}-A1234B568-buy`;
const second = execution({ 17: 'A1234B568', 32: 5, 31: '18.3', 60: '20261221-14:47:00' });
const averaged = {
  fills: [FILL, SECOND],
  method: 'average-price',
  receivers: [
    { account: north, quantity: 9 },
    { account: south, quantity: 3 },
  ],
};
const statusesOf = ({ allocations }) => allocations.map(({ status }) => status);

describe('allocating', () => {
  test('a dry run shows what is then allocated, with the average and the residual', async () => {
    const desk = await startDesk();
    await desk.handIn(execution(), second);
    const plan = (await desk.post('/v1/fills/allocations/dry-run', averaged)).body;
    expect(plan).toMatchObject({ valid: true, findings: [], average: { price: '18.2583', residual: '0.0004' } });
    expect(await desk.all('/v1/instructions')).toEqual([]);

    const made = await desk.post('/v1/fills/allocations', averaged);
    const terms = ({ fillId, instruction }) => ({ fillId, ...instruction, allocationId: undefined });
    expect(made.status).toBe(201);
    expect(made.body.allocations.map(terms)).toEqual(plan.allocations.map(terms));
    expect((await desk.get(made.headers.get('location'))).body).toEqual(made.body);
    expect(await desk.all('/v1/fills')).toMatchObject([
      { allocated: 2, free: 3 },
      { allocated: 10, free: 0 },
    ]);
    const again = (await desk.post('/v1/fills/allocations/dry-run', averaged)).body;
    expect([again.valid, codesOf(again)]).toEqual([false, ['fills-quantity']]);
  });

  test('asks for the member if the settings do not give it, and flags a CMTA number', async () => {
    const desk = await startDesk({ member: undefined });
    await desk.handIn(execution({ 439: 792 }));
    expect(codesOf((await desk.allocate(1)).body)).toEqual(['fill-member']);
    const { body } = await desk.allocate(1, { account: { member: '123' } });
    expect([body.member, codesOf(body)]).toEqual(['00123', ['fill-has-cmta']]);
  });

  test('two nodes never give up more than a fill has, and a retry allocates once', async () => {
    const desk = await startDesk();
    const nodes = [desk, await startDesk({}, { databaseUrl: desk.settings.databaseUrl })];
    await desk.handIn(execution(), second);
    const burst = (send) => Promise.all(Array.from({ length: 24 }, (_, n) => send(nodes[n % 2], n)));

    const [{ instruction }] = (await desk.post('/v1/fills/allocations/dry-run', request(3))).body.allocations;
    const answers = await burst((node, n) =>
      n % 4 < 2 ? node.allocate(3) : node.post('/v1/instructions', { ...instruction, allocationId: `H${n}`, fee: n }),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 201, 201, ...Array(21).fill(422)]);
    expect(await desk.fill()).toMatchObject({ allocated: 9, free: 1 });

    const key = { 'idempotency-key': 'k' };
    const retries = await burst((node) => node.allocate(2, { fills: [SECOND] }, key));
    expect(new Set(retries.map(({ status, text }) => status + text)).size).toBe(1);
    expect(retries.filter(({ headers }) => headers.has('idempotent-replayed'))).toHaveLength(23);
    expect((await desk.allocate(1, { fills: [SECOND] }, key)).status).toBe(409);
    expect(await desk.fill(SECOND)).toMatchObject({ allocated: 2 });
  });

  test('an allocation that is typed or uploaded counts against its fill, and a cancelled one frees it', async () => {
    const desk = await startDesk();
    await desk.handIn(execution());
    const [{ id, instruction }] = (await desk.allocate(6)).body.allocations;
    const typed = (changes) => ({ ...instruction, allocationId: 'H1', tradeId: 'a1234b567.b', ...changes });
    expect(codesOf((await desk.post('/v1/instructions', typed({ quantity: 5 }))).body)).toEqual([
      'fill-over-allocated',
    ]);
    const upload = JSON.stringify([typed({ quantity: 3 }), typed({ quantity: 2, allocationId: 'H2' })]);
    expect((await desk.post('/v1/uploads', upload)).status).toBe(422);
    expect(await desk.post('/v1/instructions', typed({ quantity: 4, price: '18' }))).toMatchObject({
      status: 201,
      body: { findings: [{ code: 'fill-differs', path: 'price' }] },
    });
    expect(await desk.fill()).toMatchObject({ free: 0, allocations: [{ groupId: '1' }, { groupId: null }] });

    await desk.post(`/v1/instructions/${id}/cancel`);
    expect(await desk.fill()).toMatchObject({ allocated: 4, free: 6 });
    await desk.handIn(tradeBreak());
    expect(statusesOf(await desk.fill())).toEqual(['cancelled', 'cancelled']);
    expect(codesOf((await desk.post('/v1/instructions', typed())).body)).toEqual(['fill-busted']);
  });

  test('more allocated by hand than the fill turns out to have is an exception until the rest fit', async () => {
    const desk = await startDesk();
    const account = { member: '00123', type: 'C' };
    const typed = (quantity) =>
      sample('allocation', { account, quantity, tradeDate: TODAY, tradeId: 'A1234B567', side: 'buy' });
    const { id } = (await desk.post('/v1/instructions', typed(6))).body;
    await desk.post('/v1/instructions', { ...typed(7), reference: undefined });
    await desk.handIn(execution());
    expect(await desk.openExceptions()).toMatchObject([{ kind: 'fill-over-allocated', subjectId: FILL }]);
    await desk.post(`/v1/instructions/${id}/cancel`);
    expect(await desk.openExceptions()).toEqual([]);
  });
});

describe('a bust or a correction', () => {
  test('cancels what is not yet batched, and all that shares an average price with it', async () => {
    const desk = await startDesk({}, { approval: { rules: [{ minQuantity: 9 }] } });
    await desk.handIn(execution(), second);
    await desk.post('/v1/fills/allocations', averaged);
    await desk.allocate(1, { fills: [SECOND] });
    await desk.handIn(tradeBreak({ 20: 2, 9620: '18.2' }));

    const corrected = await desk.fill();
    expect(corrected).toMatchObject({ price: '18.2', free: 10 });
    expect(corrected.allocations.map(({ status, statusReason }) => [status, statusReason])).toEqual(
      Array(2).fill(['cancelled', `Fill ${FILL} changed in price, from "18.25" to "18.2".`]),
    );
    expect(statusesOf(await desk.fill(SECOND))).toEqual(['cancelled', 'queued']);
    expect((await desk.openExceptions()).map(({ kind }) => kind)).toEqual(Array(3).fill('instruction-undone'));
  });

  test('takes an allocation out of a batch that has not begun to go, and the rest go without it', async () => {
    const desk = await startDesk();
    await desk.handIn(execution(), second);
    await desk.allocate(15, { fills: [FILL, SECOND] });
    await desk.post('/v1/batches');
    await desk.handIn(tradeBreak());
    await desk.sweep('delivery');
    expect(await desk.all('/v1/instructions')).toMatchObject([{ status: 'sent' }, { id: '1', status: 'cancelled' }]);
    expect(await desk.openExceptions()).toMatchObject([{ kind: 'instruction-undone', subjectId: '1' }]);
  });

  test('is an exception for what has left, and the day is not accounted for beside it', async () => {
    const desk = await startDesk();
    await desk.handIn(execution());
    await desk.allocate(5);
    await desk.post('/v1/batches');
    await desk.sweep('delivery');
    await desk.post('/v1/instructions/1/outcome', { status: 'accepted', reason: 'By telephone' });
    await desk.handIn(tradeBreak());
    expect(await desk.openExceptions()).toMatchObject([{ kind: 'allocation-stale', subjectId: '1', member: '00123' }]);
    expect((await desk.get('/v1/summary')).body).toMatchObject({ accountedFor: false, undone: 1 });
  });

  test('that races the batcher and an operator leaves no allocation live without an exception', async () => {
    const desk = await startDesk();
    const execIds = Array.from({ length: 8 }, (_, n) => `B0000000${n}`);
    await desk.handIn(...execIds.map((execId) => execution({ 17: execId })));
    for (const execId of execIds) {
      const allocate = () => desk.allocate(5, { fills: [`${TODAY}-${execId}-buy`] });
      await allocate();
      const answers = await Promise.all([
        desk.handIn(tradeBreak({ 19: execId })),
        desk.post('/v1/batches'),
        allocate(),
      ]);
      expect(answers.filter(({ status }) => status >= 500)).toEqual([]);
    }
    const live = (await desk.all('/v1/instructions')).filter(({ status }) => status !== 'cancelled');
    expect(live.filter(({ batchId }) => !batchId)).toEqual([]);
    expect((await desk.all('/v1/exceptions?kind=allocation-stale')).map(({ subjectId }) => subjectId).sort()).toEqual(
      live.map(({ id }) => id).sort(),
    );
  });
});
