import { describe, expect, test } from 'vitest';
import { account } from '../simulator/firm.js';
import { TODAY } from '../support/service.js';
import { ACCEPTED, allocationReport, answer, exercise, fileOf, office, REJECTED, sample } from './office.js';

const statusesOf = async (requests) => (await Promise.all(requests)).map(({ status }) => status).sort((a, b) => a - b);

describe('a reject', () => {
  test('is repaired from the original, checked again, once, and opens again if the repair is cancelled', async () => {
    const api = await office();
    const [sent] = await api.send(exercise(10, { reference: 'desk-1' }));
    await api.hear(answer(sent, REJECTED));
    expect(await api.all('/v1/rejects?status=open')).toMatchObject([{ id: sent.id, reason: 'Not enough held' }]);
    const repair = (body) => api.post(`/v1/rejects/${sent.id}/repair`, body);
    expect((await repair({ changes: { quantity: 0 } })).body.findings).toMatchObject([{ path: 'quantity' }]);
    expect((await repair('{"changes":{"__proto__":{"quantity":1}}}')).body.findings).toMatchObject([
      { path: '__proto__' },
    ]);
    expect((await repair({ changes: [] })).status).toBe(422);

    const changes = { quantity: 4, account: { subAccount: null } };
    expect(await statusesOf(Array.from({ length: 15 }, () => repair({ changes })))).toEqual([
      201,
      ...Array(14).fill(409),
    ]);
    const { repairedBy } = await api.instruction(sent);
    const { instruction, repairOf, reference } = await api.instruction({ id: repairedBy });
    expect([instruction.account, instruction.quantity, repairOf, reference]).toEqual([
      { member: '00123', type: 'M' },
      4,
      sent.id,
      null,
    ]);
    expect([await api.statuses('rejects'), await api.exceptions()]).toEqual([['repaired'], []]);

    await api.post(`/v1/instructions/${repairedBy}/cancel`);
    await api.match();
    expect([await api.statuses('rejects'), await api.exceptions()]).toEqual([['open'], ['reject-open']]);
    expect((await repair({ instruction: sample('spread') })).body).toMatchObject({ type: 'spread', repairOf: sent.id });
    const { timeline } = await api.instruction(sent);
    expect(timeline.slice(3).map(({ action }) => action)).toEqual([
      'rejected',
      'repaired',
      'reject-reopened',
      'repaired',
    ]);
  });

  test('that proves accepted after its repair is closed on the record, and the repair is called into question', async () => {
    const api = await office();
    const [sent] = await api.send(exercise());
    await api.hear(answer(sent, REJECTED));
    await api.post(`/v1/rejects/${sent.id}/repair`);
    await api.post(`/v1/instructions/${sent.id}/outcome`, { status: 'accepted', reason: 'OCC said so by phone' });
    expect([await api.statuses('rejects'), await api.exceptions()]).toEqual([['closed'], ['repair-superfluous']]);
    expect((await api.instruction(sent)).timeline.at(-1)).toMatchObject({ action: 'reject-closed' });
  });

  test('is closed with a reason, and a crowd of them is one exception', async () => {
    const api = await office();
    const sent = await api.send(...Array.from({ length: 11 }, (_, index) => exercise(index + 1)));
    await api.hear(...sent.map((each) => answer(each, REJECTED)));
    expect(await api.all('/v1/exceptions')).toMatchObject([{ kind: 'reject-open', subject: 'batch' }]);

    const { body } = await api.post('/v1/rejects/1/close', { reason: 'Sold instead' });
    expect(body).toMatchObject({ status: 'closed', closingReason: 'Sold instead' });
    expect((await api.post('/v1/rejects/1/repair')).status).toBe(409);
    expect(
      [await api.all('/v1/exceptions'), await api.all('/v1/rejects?status=open&batchId=1')].map(({ length }) => length),
    ).toEqual([10, 10]);
  });
});

describe('a give-up', () => {
  test('is claimed once, with what OCC demands, and is free again if the claim is cancelled or rejected', async () => {
    const api = await office();
    await api.hear(allocationReport({ Stat: '3' }), allocationReport({ Stat: '3' }));
    expect(await api.all('/v1/give-ups')).toMatchObject([
      { status: 'waiting', member: '00123', fromMember: '00456', allocationId: 'G1', quantity: 10, side: 'buy' },
    ]);
    expect(await api.exceptions()).toEqual(['give-up-waiting']);

    const respond = (action, body = {}) => api.post(`/v1/give-ups/1/${action}`, body);
    expect(await statusesOf(['claim', 'refuse', 'claim', 'refuse'].map((action) => respond(action)))).toEqual([
      201, 409, 409, 409,
    ]);
    expect([await api.statuses('give-ups'), await api.exceptions()]).toEqual([['responded'], []]);
    await api.post('/v1/instructions/1/cancel');
    expect(await api.statuses('give-ups')).toEqual(['waiting']);

    const { body: claim } = await respond('claim', { account: { type: 'F' }, positionEffect: 'close' });
    expect(claim.instruction).toMatchObject({
      allocationId: 'G1',
      decision: 'claim',
      quantity: 10,
      account: { member: '00123', type: 'F' },
    });
    await api.deliver();
    await api.hear(allocationReport({ Stat: '5', RejTxt: 'Nothing to close' }));
    expect(await api.exceptions()).toEqual(['give-up-waiting', 'reject-open']);

    expect((await respond('claim')).body.repairOf).toBe(claim.id);
    await api.deliver();
    await api.hear(allocationReport({ Stat: '9' }));
    expect([await api.statuses(), await api.statuses('give-ups')]).toEqual([
      ['cancelled', 'rejected', 'accepted'],
      ['claimed'],
    ]);
    expect(await api.exceptions()).toEqual([]);
  });

  test('that is confirmed as refused makes our refusal accepted, and never our claim', async () => {
    const api = await office();
    await api.hear(allocationReport({ Stat: '3' }), allocationReport({ Stat: '3', ID: 'G2' }));
    await api.post('/v1/give-ups/1/refuse');
    await api.submit(sample('allocation-response', { allocationId: 'G2' }));
    expect((await api.post('/v1/give-ups/2/refuse')).status).toBe(409);
    await api.deliver();
    await api.hear(allocationReport({ Stat: '10' }), allocationReport({ Stat: '10', ID: 'G2' }));
    expect([await api.statuses(), await api.statuses('give-ups')]).toEqual([
      ['accepted', 'sent'],
      ['refused', 'refused'],
    ]);
    expect(await api.exceptions()).toEqual(['answer-unmatched']);
  });

  test('that is settled elsewhere leaves the inbox, even if its offer comes last, and its id may be offered again', async () => {
    const api = await office({ acknowledgements: { members: [123] } });
    const report = (ID, Stat, time = '16:00', members = {}) =>
      allocationReport({ ID, Stat, TxnTm: `${TODAY}T${time}:00Z` }, members);
    await api.hear(report('G1', '3'), report('G2', '9', '16:05'), report('G3', '3'));
    await api.hear(report('G1', '12', '16:05'), report('G2', '3'), report('G3', '10', '16:05'));
    expect([await api.statuses('give-ups'), await api.exceptions()]).toEqual([['cancelled', 'claimed', 'refused'], []]);
    await api.hear(report('G3', '3', '17:00'), report('G4', '3', '17:00', { to: '00789' }));
    expect(await api.statuses('give-ups')).toEqual(['cancelled', 'claimed', 'refused', 'waiting']);
    expect(await api.exceptions()).toEqual(['answer-unmatched', 'give-up-waiting']);
  });

  test("between two of our members moves both, and a reject of the claim is not the allocation's", async () => {
    const api = await office({ acknowledgements: { members: ['00123', '00456'] } });
    const [allocation] = await api.send(sample('allocation'));
    const report = (Stat) => answer(allocation, { Stat });
    const claim = async () => (await api.post('/v1/give-ups/1/claim'), api.deliver());
    await api.hear(report('3'));
    expect(await api.all('/v1/give-ups')).toMatchObject([{ status: 'waiting', member: '00456' }]);
    await claim();
    await api.hear(report('5'));
    expect(await api.statuses()).toEqual(['pending-contra', 'rejected']);
    await claim();
    await api.hear(report('9'));
    expect([await api.statuses(), await api.exceptions()]).toEqual([['accepted', 'rejected', 'accepted'], []]);
  });
});

test("a day's summary says whether everything is accounted for", async () => {
  const api = await office();
  const summary = async (query = '') => (await api.get(`/v1/summary${query}`)).body;
  const [first, second, spread] = await api.send(exercise(1), exercise(2), sample('spread'));
  await api.hear(answer(first, ACCEPTED), answer(second, REJECTED));
  expect(await summary()).toMatchObject({
    businessDate: TODAY,
    total: 3,
    accountedFor: false,
    types: [
      { type: 'spread', statuses: { sent: 1 }, accountedFor: false },
      { type: 'exercise', statuses: { accepted: 1, rejected: 1 }, openRejects: 1, accountedFor: false },
    ],
  });
  await api.post(`/v1/rejects/${second.id}/close`, { reason: 'Not wanted' });
  await api.hear(answer(spread, ACCEPTED));
  expect((await summary('?format=csv')).trim().split(/\r?\n/)).toEqual([
    'businessDate,type,total,pending-approval,queued,batched,sent,pending-contra,accepted,rejected,cancelled,presumed,openRejects,openAnswers,unreadAnswers,waitingGiveUps,accountedFor,undone',
    `${TODAY},spread,1,0,0,0,0,0,1,0,0,0,0,,,,true,`,
    `${TODAY},exercise,2,0,0,0,0,0,1,1,0,0,0,,,,true,`,
    `${TODAY},all,3,0,0,0,0,0,2,1,0,0,0,0,0,0,true,0`,
  ]);

  await api.post('/v1/dds/files', fileOf([answer(first, REJECTED), allocationReport({ Stat: '3' })]));
  expect(await summary()).toMatchObject({ accountedFor: false, unreadAnswers: 2 });
  await api.match();
  expect(await summary()).toMatchObject({ accountedFor: false, openAnswers: 1, waitingGiveUps: 1 });
  expect(await summary('?businessDate=2026-12-18')).toMatchObject({ total: 0, accountedFor: true });
});

test("a key limited to one member neither sees, counts nor moves another's", async () => {
  const api = await office();
  const other = await api.as('submitter', { members: ['00456'] });
  const [sent, allocation] = await api.send(
    exercise(),
    sample('allocation'),
    exercise(1, { account: { ...account, member: '00456' } }),
  );
  await api.hear(
    answer(sent, REJECTED),
    answer(sent, { Stat: '77' }),
    allocationReport({ Stat: '3' }, { from: '00789' }),
  );

  for (const list of ['acknowledgements', 'rejects', 'give-ups']) expect(await other.all(`/v1/${list}`)).toEqual([]);
  const reason = 'Not mine';
  const touches = [
    ...['acknowledgements/2', 'rejects/1', 'give-ups/1'].map((path) => other.get(`/v1/${path}`)),
    ...['rejects/1/repair', 'give-ups/1/claim', 'give-ups/1/refuse'].map((path) => other.post(`/v1/${path}`)),
    ...['acknowledgements/2/dismiss', 'rejects/1/close'].map((path) => other.post(`/v1/${path}`, { reason })),
    ...['instructions/2', 'batches/1'].map((path) => other.post(`/v1/${path}/outcome`, { status: 'accepted', reason })),
    other.post('/v1/acknowledgements/2/match', { instructionId: '3' }),
  ];
  expect(new Set(await statusesOf(touches))).toEqual(new Set([404]));
  expect((await other.post('/v1/acknowledgements/dismiss', { fileId: '1', reason })).body).toEqual({ count: 0 });
  expect((await other.get('/v1/summary')).body).toMatchObject({ total: 1, openAnswers: 0, waitingGiveUps: 0 });
  expect((await other.get('/v1/summary?member=123')).body.total).toBe(0);

  await other.post('/v1/dds/files', fileOf([answer(allocation, { Stat: '9' })]));
  await api.match();
  expect(await api.instruction(allocation)).toMatchObject({ status: 'sent' });
  expect((await api.all('/v1/acknowledgements')).filter(({ fileId }) => fileId === '2')).toMatchObject([
    { member: '00456', side: 'receiver' },
  ]);
});
