import { expect, test } from 'vitest';
import { ACCEPTED, allocationReport, answer, exercise, fileOf, office, REJECTED, sample } from '../answers/office.js';
import { execution } from '../libs/cfe/reading.js';
import { startLedger } from '../stock-loan/served.js';
import { startPulling } from './inbound.js';
import { DAY, fixml, position, trade } from './messages.js';

const FILES = '/v1/dds/files';
const reason = 'From the test environment';
const withdraw = async (api, { id }) => (await api.post(`${FILES}/${id}/withdraw`, { reason })).body;

test('withdrawing a file restores earlier versions, keeps what another file repeats, and can be reversed', async () => {
  const api = await startLedger();
  const handIn = async (text) => (await api.post(FILES, text)).body;
  const trades = async () =>
    (await api.all('/v1/stock-loan/trades'))
      .map(({ reportId, quantity, fileId }) => [reportId, quantity, fileId])
      .sort();
  await handIn(fixml(trade(1), position(1)));
  const text = fixml(trade(1, { quantity: '5' }), trade(2), trade(3), position(2, { date: '2026-12-17' }));
  const wrong = await handIn(text);
  await handIn(fixml(trade(2)));
  await api.balance();
  expect(await api.days()).toMatchObject([{}, { trades: 3 }]);

  expect((await (await api.as('submitter')).post(`${FILES}/2/withdraw`, { reason })).status).toBe(403);
  expect((await api.post(`${FILES}/2/withdraw`, {})).status).toBe(422);
  const undone = { messagesWithdrawn: 3, messagesKept: 1, versionsRestored: 1 };
  expect(await withdraw(api, wrong)).toMatchObject({
    status: 'withdrawn',
    reason,
    withdrawal: { undone, notUndone: [] },
  });
  await api.balance();
  expect(await trades()).toEqual([
    ['1', 100, '1'],
    ['2', 100, '3'],
  ]);
  expect(await api.days()).toMatchObject([{ businessDate: DAY, trades: 2 }]);
  expect(await api.all('/v1/dds/reports?businessDate=2026-12-17')).toEqual([]);
  expect((await api.get(`${FILES}/2/file`)).text).toBe(text);
  expect(await handIn(text)).toMatchObject({ status: 409, fileId: '2', detail: expect.stringContaining('withdrawn') });
  expect(await withdraw(api, wrong)).toMatchObject({ status: 409 });
  expect((await handIn(fixml(trade(3)))).counts).toMatchObject({ new: 1 });

  expect((await api.post(`${FILES}/2/reprocess`)).body).toMatchObject({ status: 'stored', withdrawal: null });
  expect(await trades()).toEqual([
    ['1', 5, '2'],
    ['2', 100, '3'],
    ['3', 100, '4'],
  ]);

  // A limited key's repeat survives the firm's copy, for its own member alone.
  await (await api.as('submitter', { name: 'client', members: ['00722'] })).post(FILES, `${fixml(trade(3))}\n`);
  await withdraw(api, wrong);
  await withdraw(api, { id: 4 });
  expect(await api.all('/v1/dds/messages?status=current&tradeId=T3')).toMatchObject([
    { members: ['00722'], fileId: '5' },
  ]);

  const fills = await handIn(execution());
  expect((await withdraw(api, fills)).detail).toContain('fills, which cannot be withdrawn');
  expect(await api.all('/v1/audit?subject=dds-file&action=withdrawn')).toHaveLength(3);
  expect((await api.post('/v1/audit/verify')).body).toMatchObject({ intact: true });
});

test('instructions go back to what the remaining answers, or a person, said', async () => {
  const api = await office();
  const sent = await api.send(...[1, 2, 3, 4, 5].map((quantity) => exercise(quantity)), sample('allocation'));
  const [plain, refused, disputed, twice, byHand, allocation] = sent;
  await api.hear(answer(allocation, { Stat: '3' }));
  const repeat = answer(twice, ACCEPTED);
  const wrong = await api.hear(
    ...[answer(plain, ACCEPTED), answer(refused, REJECTED), answer(disputed, ACCEPTED), repeat],
    ...[answer(byHand, ACCEPTED), answer(allocation, { Stat: '12' }), answer(plain, { Stat: '77' })],
  );
  await api.hear(answer(disputed, REJECTED), repeat);
  await api.post(`/v1/instructions/${byHand.id}/outcome`, { status: 'cancelled', reason });
  const unread = (await api.post(FILES, fileOf([answer(plain, REJECTED)]))).body;
  await withdraw(api, unread);

  expect((await withdraw(api, wrong)).withdrawal).toMatchObject({ undone: { answersWithdrawn: 6 }, notUndone: [] });
  await api.match();
  expect(await api.statuses()).toEqual(['sent', 'sent', 'rejected', 'accepted', 'cancelled', 'pending-contra']);
  expect(await api.statuses('rejects')).toEqual(['closed', 'open']);
  expect(await api.exceptions()).toEqual(['reject-open']);
  await api.hear(answer(plain, REJECTED), answer(refused, ACCEPTED));
  expect((await api.statuses()).slice(0, 2)).toEqual(['rejected', 'accepted']);
});

test('a repair, a claim and a confirmed batch stand, and each is listed and is an exception', async () => {
  const api = await office({ members: ['00123'] });
  const [refused] = await api.send(exercise());
  await api.sql(`UPDATE batches SET status = 'unconfirmed'; UPDATE instructions SET status = 'batched'`);
  const offers = ['G1', 'G2'].map((ID) => allocationReport({ ID, Stat: '3' }));
  const wrong = await api.hear(answer(refused, REJECTED), ...offers);
  const repair = (await api.post(`/v1/rejects/${refused.id}/repair`, {})).body;
  await api.post('/v1/give-ups/1/claim');

  const standing = [
    { subject: 'instruction', subjectId: repair.id },
    { subject: 'instruction', subjectId: '3' },
    { subject: 'batch', subjectId: '1' },
  ];
  expect((await withdraw(api, wrong)).withdrawal.notUndone).toMatchObject(standing);
  await api.match();
  expect(await api.statuses()).toEqual(['sent', 'pending-approval', 'pending-approval']);
  expect(await api.exceptions()).toEqual(Array(3).fill('withdrawal-incomplete'));
  expect(await api.statuses('give-ups')).toEqual(['withdrawn', 'withdrawn']);
  expect((await api.post('/v1/give-ups/2/claim')).status).toBe(409);
  expect((await api.get('/v1/summary')).body.undone).toBe(3);

  // Brought back, neither can be answered a second time.
  await api.post(`${FILES}/${wrong.id}/reprocess`);
  await api.match();
  expect(await api.statuses('give-ups')).toEqual(['withdrawn', 'withdrawn', 'responded', 'waiting']);
  expect(await api.statuses('rejects')).toEqual(['repaired']);
});

test('withdrawn bytes that OCC then delivers are an exception until the file is brought back', async () => {
  const api = await startPulling('folder');
  await withdraw(api, (await api.post(FILES, fixml(trade(1)))).body);
  api.drop('trades.xml', fixml(trade(1)));
  expect([await api.pull(), await api.open()]).toEqual([{ 'trades.xml': 'repeated' }, ['withdrawn-file-pulled']]);
  await api.post(`${FILES}/1/reprocess`);
  expect(await api.open()).toEqual([]);
});
