import { expect, test } from 'vitest';
import { sampleDay, writeCapture } from '#simulator/cfe/index';
import { allocationReport, answer, exercise, fileOf, office, sample } from '../answers/office.js';
import { execution, tradeBreak } from '../libs/cfe/reading.js';
import { startLedger } from '../stock-loan/served.js';
import { TODAY } from '../support/service.js';
import { startDesk } from '../trades/desk.js';
import { DAY, fixml, position, price, trade } from './messages.js';

const FILES = '/v1/dds/files';
const keyOf = (api, member) => api.as('submitter', { name: `client-${member}`, members: [member] });
const endOfDay = (count) =>
  `<DDSEODMessage BizDt="${DAY}" MsgTypeCode="TRADE" TransType="TRADES" FinalizationCycle="ENCORE Stock Loan Finalization" NoMessagesSent="${count}"/>`;

test("a limited key's trades count only for its own member, until the firm's copy comes", async () => {
  const api = await startLedger();
  const [lender, borrower] = [await keyOf(api, '00311'), await keyOf(api, '00722')];
  const quantities = async (who) => (await who.all('/v1/stock-loan/trades')).map(({ quantity }) => quantity);
  const lendersView = async () => [
    await lender.all('/v1/stock-loan/days'),
    await lender.all('/v1/stock-loan/breaks'),
    await lender.all(`/v1/dds/reports?businessDate=${DAY}`),
    await lender.all(FILES),
  ];
  await api.receive(fixml(position(1), position(2, { member: '00722' }), endOfDay(0)));
  const before = await lendersView();
  expect((await borrower.post(FILES, fixml(price(1)))).body.findings).toMatchObject([{ code: 'foreign-message' }]);

  const file = fixml(trade(1));
  expect((await borrower.post(FILES, file)).status).toBe(201);
  api.clock.advance(60);
  await api.balance();
  expect(await lendersView()).toEqual(before);
  expect(await api.breaks('kind=message-count')).toMatchObject([{ member: '00722' }]);
  await api.receive(fixml(position(3)));
  expect(await api.breaks('kind=message-count')).toMatchObject([{ member: '00722' }]);

  expect((await lender.post(FILES, file)).body).toMatchObject({ repeated: false, counts: { new: 1 } });
  await lender.post(FILES, fixml(trade(1, { quantity: '7' })));
  expect([await quantities(lender), await quantities(borrower)]).toEqual([[7], [100]]);

  expect((await api.post(FILES, file)).body).toMatchObject({ repeated: false, counts: { repeated: 0 } });
  expect([await quantities(api), await quantities(lender)]).toEqual([[100], [100]]);
  expect(
    await api.sql(
      `SELECT sum(messages)::int AS n, sum(limited)::int AS limited FROM dds_reports WHERE type = 'stock-loan-trade'`,
    ),
  ).toEqual([{ n: 1, limited: 0 }]);
  expect((await borrower.post(FILES, fixml(trade(1, { quantity: '8' })))).status).toBe(403);
});

test("a give-up that one client hands in first reaches the other with the firm's copy, and nobody hears it twice", async () => {
  const api = await office({ acknowledgements: { members: ['00123', '00456'] } });
  const [giver, taker] = [await keyOf(api, '00123'), await keyOf(api, '00456')];
  const heard = async () => (await api.all('/v1/acknowledgements')).map(({ member }) => member).sort();
  const [first, second] = await api.send(
    sample('allocation'),
    sample('allocation', { allocationId: 'A2', quantity: 3 }),
  );
  const file = fileOf([answer(first, { Stat: '3' })]);
  const { body: own } = await giver.post(FILES, file);
  await api.match();
  for (const list of ['acknowledgements', 'exceptions', 'give-ups', 'dds/messages', 'dds/files'])
    expect(await taker.all(`/v1/${list}`)).toEqual([]);

  await api.post(FILES, file);
  await api.match();
  expect(await taker.all('/v1/give-ups')).toMatchObject([{ status: 'waiting' }]);
  expect(await heard()).toEqual(['00123', '00456']);

  // The firm's copy now carries the giver's answer too.
  await api.post(`${FILES}/${own.id}/withdraw`, { reason: 'Not needed' });
  expect(await api.statuses()).toEqual(['pending-contra', 'sent']);

  const unread = fileOf([answer(second, { Stat: '3' })]);
  for (const who of [giver, api]) await who.post(FILES, unread);
  await api.match();
  expect(await heard()).toEqual(['00123', '00123', '00456', '00456']);
});

test("a firm's copy that 0.1.0 took for a repeat of a limited key's heals when it is processed again", async () => {
  const api = await office({ acknowledgements: { members: ['00123', '00456'] } });
  const offer = allocationReport({ Stat: '3' });
  const [limited, firms] = [
    (await api.post(FILES, fileOf([offer]))).body,
    (await api.post(FILES, fileOf([offer]))).body,
  ];
  await api.sql(`UPDATE dds_files SET member_limit = '{00456}' WHERE id = $1`, [limited.id]);
  await api.match();
  expect(await api.all('/v1/give-ups')).toEqual([]);
  expect((await api.post(`${FILES}/${firms.id}/reprocess`)).body.counts).toMatchObject({ new: 1 });
  await api.match();
  expect(await api.all('/v1/give-ups')).toMatchObject([{ member: '00123', status: 'waiting' }]);
  expect(await api.all('/v1/acknowledgements')).toHaveLength(2);
});

test("a limited key's unreadable file, or its answer under the same id, holds up only its own member's presumption", async () => {
  const api = await office({ acknowledgements: { silenceMeansAccepted: ['exercise', 'allocation'] } });
  const other = await keyOf(api, '00789');
  const account = { ...exercise().account, member: '00789' };
  const [, allocation] = await api.send(exercise(), sample('allocation'), exercise(1, { account }));
  expect((await other.post(FILES, '<FIXML><Batch>')).status).toBe(422);
  const namesake = answer(allocation, { Stat: '2' }).replace('ID="00123"', 'ID="00789"');
  expect((await other.post(FILES, fileOf([namesake]))).status).toBe(201);
  api.clock.advance(31 * 60);
  await api.match();
  expect(await api.statuses()).toEqual(['accepted', 'accepted', 'sent']);
});

test("a limited key's early bust, or what it says a symbol is, does not reach another member's fill", async () => {
  const desk = await startDesk({ members: { OTHR: '777' } });
  const other = await keyOf(desk, '00777');
  const handIn = async (line) => (await other.post('/v1/fills/files', line)).status;
  expect(await handIn(tradeBreak({ 128: 'OTHR', 19: 'C00000001' }))).toBe(201);
  await desk.handIn(execution({ 17: 'C00000001', 48: '0009zZ' }));
  expect(await desk.fill(`${TODAY}-C00000001-buy`)).toMatchObject({
    status: 'ready',
    member: '00123',
    reports: [{ fileId: '2' }],
  });
  expect(await other.all('/v1/fills')).toEqual([]);

  const day = sampleDay(TODAY);
  await desk.handIn(writeCapture(day));
  const unresolved = async () => (await desk.all('/v1/fills?status=unresolved')).length;
  const before = await unresolved();
  const spelt = execution({ 17: 'B00000001', 128: 'OTHR' });
  expect(await handIn(spelt)).toBe(201);
  expect(await unresolved()).toBe(before);
  await desk.handIn(spelt);
  expect(await unresolved()).toBeLessThan(before);
});
