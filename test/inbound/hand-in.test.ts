import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readDds } from '#libs/occ/dds';
import { startService } from '../support/service.js';
import { DAY, fixml, position, price, simulatedFiles, trade, trades } from './messages.js';

const FILES = '/v1/dds/files';
const LISTS = {
  trades: 'trades',
  positions: 'positions',
  adjustments: 'adjustments',
  eligible: 'securities',
  prices: 'prices',
};

const quantities = async (api) => (await api.all('/v1/stock-loan/trades')).map(({ quantity }) => quantity);

test("each of a day's reports can be read back at once, field for field, and its file byte for byte", async () => {
  const api = await startService();
  for (const { name, kind, messages, text } of simulatedFiles()) {
    const { status, body } = await api.post(`${FILES}?name=${name}`, text);
    expect([status, body]).toMatchObject([
      201,
      { name, status: 'stored', businessDates: [DAY], counts: { new: messages } },
    ]);
    expect((await api.get(`${FILES}/${body.id}/file`)).text).toBe(text);
    if (!LISTS[kind]) continue;
    const expected = [];
    for await (const entries of readDds([Buffer.from(text)]))
      for (const { record, line } of entries)
        expected.unshift({ ...record, id: expect.any(String), version: 1, fileId: body.id, line });
    expect(await api.all(`/v1/stock-loan/${LISTS[kind]}?businessDate=${DAY}`)).toEqual(expected);
  }
  expect(await api.all('/v1/exceptions')).toEqual([]);
  expect(await api.all(`${FILES}?businessDate=${DAY}`)).toHaveLength(6);

  const adjustments = await api.all('/v1/stock-loan/adjustments');
  const changed = adjustments.find(({ before, after }) => before.security.cusip !== after.security.cusip);
  for (const { security } of [changed.before, changed.after])
    expect(await api.all(`/v1/stock-loan/adjustments?cusip=${security.cusip}`)).toContainEqual(changed);
});

test('lists filter by date, member, security, ids and file, and export as CSV', async () => {
  const api = await startService();
  await api.post(FILES, fixml(trade(1), trade(2, { borrower: '00555' }), position(1)));
  const { body: file } = await api.post(FILES, fixml(trade(1, { date: '2026-12-17' }).replace('AAPL', 'APPL')));
  const found = async (filters) =>
    (await api.all(`/v1/stock-loan/trades?${filters}`)).map((it) => `${it.businessDate.slice(8)}/${it.reportId}`);
  expect(await found(`businessDate=${DAY}`)).toEqual(['18/2', '18/1']);
  expect(await found('member=555')).toEqual(['18/2']);
  expect(await found('symbol=APPL&cusip=037833100')).toEqual(['17/1']);
  expect(await found('tradeId=T1')).toEqual(['17/1', '18/1']);
  expect(await found(`reportId=1&businessDate=${DAY}`)).toEqual(['18/1']);
  expect(await found(`fileId=${file.id}`)).toEqual(['17/1']);
  expect((await api.get('/v1/stock-loan/trades?reportId=1')).body.detail).toMatch(/needs businessDate/);
  expect((await api.get('/v1/stock-loan/positions?format=csv')).text).toMatch(/endOfDay.loanQuantity[^]*037833100/);
  expect((await api.get('/v1/dds/messages?format=csv')).text.trim().split('\n')).toHaveLength(5);
});

test('the same bytes change nothing, and the same messages packed another way are repeats', async () => {
  const api = await startService();
  const text = fixml(trade(1), trade(2), trade(1));
  const first = await api.post(FILES, text);
  expect(first.body.counts).toMatchObject({ total: 3, byType: { 'stock-loan-trade': { new: 2, repeated: 1 } } });
  const again = await api.post(FILES, text);
  expect([again.status, again.body]).toMatchObject([
    200,
    { id: first.body.id, repeated: true, findings: [{ code: 'repeated-file' }] },
  ]);

  const form = new FormData();
  form.append('file', new Blob([gzipSync(text)]), 'trades.xml.gz');
  expect((await api.post(FILES, form)).body).toMatchObject({ name: 'trades.xml.gz', counts: { new: 0, repeated: 3 } });
  const zip = zipSync({ 'a.xml': strToU8(text), 'b\\t.xml': strToU8(fixml(price(1))) });
  expect((await api.post(FILES, zip)).body.counts).toMatchObject({ new: 1, repeated: 3 });
  expect(await api.all('/v1/dds/messages')).toMatchObject([
    { entry: 'b/t.xml', line: 3 },
    { entry: null },
    { entry: null },
  ]);
});

test('a correction stands, its earlier version is kept, and the old version again does not undo it', async () => {
  const api = await startService();
  await api.post(FILES, fixml(trade(1)));
  const corrections = fixml(trade(1, { quantity: '200' }), trade(1, { quantity: '300' }));
  expect((await api.post(FILES, corrections)).body.counts).toMatchObject({ new: 0, corrected: 2 });
  expect((await api.post(FILES, `${fixml(trade(1))}\n`)).body.counts).toMatchObject({ repeated: 1, corrected: 0 });
  expect(await api.all('/v1/stock-loan/trades')).toMatchObject([{ quantity: 300, version: 3 }]);

  const [, oldest] = await api.all('/v1/dds/messages?status=superseded');
  expect((await api.get(`/v1/dds/messages/${oldest.id}`)).body).toMatchObject({
    raw: trade(1),
    record: { quantity: 100 },
    versions: [{ status: 'superseded' }, { status: 'superseded' }, { status: 'current', line: 4 }],
  });
  expect(await api.all(`/v1/dds/reports?businessDate=${DAY}`)).toMatchObject([{ status: 'received', messages: 1 }]);
});

test('an unknown message is kept, and unreadable ones are set aside with one exception for the file', async () => {
  const api = await startService();
  const unknown = '<News Txt="a\\N\tb é 😀" __proto__="x">\r\n</News>';
  const { status, body } = await api.post(
    FILES,
    fixml(trade(1), trade(2, { quantity: 'many' }), trade(3, { quantity: '' }), unknown),
  );
  expect([status, body]).toMatchObject([
    201,
    { counts: { new: 2, setAside: 2 }, findings: [{ line: 4 }, { line: 5 }] },
  ]);
  const [other] = await api.all('/v1/dds/messages?type=other');
  expect((await api.get(`/v1/dds/messages/${other.id}`)).body.raw).toBe(unknown);

  expect((await api.post(`${FILES}/${body.id}/reprocess`)).body.counts).toMatchObject({ repeated: 2, setAside: 2 });
  expect(await api.all(`/v1/dds/messages?status=set-aside&businessDate=${DAY}`)).toMatchObject([
    { line: 5, record: null },
    { type: 'stock-loan-trade', findings: [{ code: 'dds-unreadable-value' }] },
  ]);
  expect(await api.all('/v1/exceptions')).toMatchObject([{ kind: 'dds-messages-set-aside', subjectId: body.id }]);
});

test('a malformed file applies nothing, however far in the fault lies, and is kept in quarantine', async () => {
  const api = await startService();
  await api.post(FILES, fixml(trade(1, { quantity: '7' })));
  const long = fixml(...trades(4000));
  const bad = [
    [long.slice(0, -100), 'truncated-xml'],
    [gzipSync(long).subarray(0, -9), 'unreadable-archive'],
    [zipSync({ 'a.xml': strToU8(fixml(trade(2))), 'b.xml': strToU8('<FIXML><b></FIXML>') }), 'malformed-xml'],
    ['', 'truncated-xml'],
  ];
  for (const [content, code] of [...bad, bad[2]]) {
    const { status, body } = await api.post(FILES, content);
    expect([status, body.findings]).toMatchObject([422, [{ code }]]);
    expect((await api.get(`${FILES}/${body.fileId}/file`)).bytes.equals(Buffer.from(content))).toBe(true);
  }
  expect(await quantities(api)).toEqual([7]);
  const [, zip, ...rest] = await api.all(`${FILES}?status=quarantined`);
  expect([zip.reason, rest.length]).toEqual([expect.stringMatching(/^Line 1: In b\.xml: /), 2]);
  expect((await api.post(`${FILES}/${zip.id}/reprocess`)).status).toBe(422);
  expect(await api.all('/v1/exceptions?kind=dds-file-quarantined')).toHaveLength(4);

  const { body: whole } = await api.post(FILES, long);
  expect(whole.counts).toMatchObject({ new: 3999, corrected: 1 });
  expect((await api.post(`${FILES}/${whole.id}/reprocess`)).status).toBe(409);
});

test('a key limited to a member sees its side of things and the prices, and changes nothing of others', async () => {
  const api = await startService();
  const limited = await api.as('submitter', { members: ['00722'] });
  const foreign = trade(2, { borrower: '00555' });
  const { body: mixed } = await api.post(FILES, fixml(trade(1), foreign, position(1), price(1), '<News/>'));
  expect((await limited.all('/v1/dds/messages')).map(({ type }) => type)).toEqual([
    'security-price',
    'stock-loan-trade',
  ]);
  expect(await limited.all('/v1/stock-loan/trades?member=555')).toEqual([]);
  expect(await limited.all(`/v1/dds/reports?businessDate=${DAY}`)).toMatchObject([
    { messages: 1 },
    { type: 'security-price' },
  ]);
  const [hidden] = await api.all('/v1/stock-loan/positions');
  for (const path of [`${FILES}/${mixed.id}`, `${FILES}/${mixed.id}/file`, `/v1/dds/messages/${hidden.id}`])
    expect((await limited.get(path)).status).toBe(404);
  expect((await limited.post(FILES, (await api.get(`${FILES}/${mixed.id}/file`)).text)).status).toBe(403);

  const { body: own } = await limited.post(FILES, fixml(trade(3)));
  for (const message of [position(2), trade(2), price(1, '41'), price(2), '<Other/>', trade(5, { quantity: 'x' })])
    expect((await limited.post(FILES, fixml(trade(4), message))).status).toBe(403);
  expect(await limited.all(FILES)).toMatchObject([{ id: own.id }]);
  expect(await api.all('/v1/dds/messages')).toHaveLength(6);

  expect((await api.post(FILES, fixml(trade(4), position(2)))).body).toMatchObject({
    status: 'stored',
    counts: { new: 2 },
  });
});

test('a message that names three members is found by each, among the other types of its day', async () => {
  const api = await startService();
  const parties = ['00100', '00200', '00300'].map((member) => `<Pty ID="${member}" R="4"/>`).join('');
  await api.post(FILES, fixml(`<News BizDt="${DAY}">${parties}</News>`, trade(1, { date: '2026-12-17' }), price(1)));
  for (const member of [100, 200, 300])
    expect(await api.all(`/v1/dds/messages?member=${member}`)).toMatchObject([{ type: 'other' }]);
  const third = await api.as('viewer', { members: ['00300'] });
  expect(await third.all(`/v1/dds/messages?businessDate=${DAY}`)).toMatchObject([
    { type: 'security-price' },
    { type: 'other' },
  ]);
});

test('a file that was received is read by a node with a lower limit on size', async () => {
  const api = await startService();
  const { body } = await api.post('/v1/dds/files', `<FIXML>${' '.repeat(2 ** 20)}`);
  const stricter = await startService({ databaseUrl: api.settings.databaseUrl, maxFileMegabytes: 1 });
  const again = await stricter.post(`/v1/dds/files/${body.fileId}/reprocess`);
  expect([again.status, again.body.findings]).toEqual([422, body.findings]);
});
