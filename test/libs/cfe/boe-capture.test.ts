import { describe, expect, test } from 'vitest';
import { foldFills, readBoeCapture } from '#libs/cfe';
import { sampleDay, writeCapture } from '#simulator/cfe/index';
import { LAYOUTS } from '../../../dist/libs/cfe/src/boe/layouts.js';
import { message, TABLES } from './boe-tables.js';
import { future, read, TRADE_DATE } from './reading.js';

const nanoseconds = (time) => BigInt(Date.parse(time)) * 1_000_000n;
const capture = (...messages) => read(Buffer.concat(messages), { reader: readBoeCapture });

const order = { ClOrdId: 'ORD-1', ClearingFirm: 'CLPT' };
const ack = (values = {}) =>
  message('OrderAcknowledgement', { ...order, OrderId: 5, Account: 'ALPHA', Capacity: 'C', ...values });
const traded = {
  ...order,
  TransactionTime: nanoseconds('2026-12-21T14:31:00Z'),
  ExecId: 28294005440239n,
  Side: '1',
  LastShares: 10,
  LastPx: 182_500,
  TradeDate: 20261221,
};
const execution = (values = {}, extraBytes = 0) =>
  message('OrderExecution', { ...traded, Symbol: 'VX', MaturityDate: 20270120, ...values }, extraBytes);

describe("the specification's tables", () => {
  test('give every offset and length that is read', () => {
    const ours = Object.entries(LAYOUTS).map(([name, { type, fields }]) => {
      const places = Object.entries(fields).map(([field, [offset, length]]) => [field, [offset, length]]);
      return [name, { type, length: TABLES[name].length, fields: Object.fromEntries(places) }];
    });
    expect(Object.fromEntries(ours)).toEqual(TABLES);
  });

  test('give the length of every message that the simulator writes', () => {
    const day = sampleDay(TRADE_DATE);
    const busted = day.trades.find((trade) => trade.bustedAt);
    day.trades.push({ ...busted, contract: { ...busted.contract, description: 'UX1A/F7 C2000' } });
    const bytes = writeCapture(day);
    const lengths = new Map();
    for (let at = 0; at < bytes.length; at += 2 + bytes.readUInt16LE(at + 2))
      lengths.set(bytes.readUInt16LE(at + 4), bytes.readUInt16LE(at + 2));
    const written = Object.values(TABLES).filter(({ type }) => lengths.has(type));
    expect(written).toHaveLength(9);
    expect(written.map(({ type }) => lengths.get(type))).toEqual(written.map(({ length }) => length));
  });
});

test.each([
  [28294005440239n, 'A1234B567'],
  [76335905726621n, 'R248BC23H'],
  [728557228187n, '09AP05V2Z'],
  [2n ** 64n - 1n, '3W5E11264SGSF'],
])('ExecId %s is the trade id %s', async (ExecId, execId) => {
  expect((await capture(ack(), execution({ ExecId }))).reports).toMatchObject([{ execId }]);
});

test.each([
  [-123_400n, '-12.34'],
  [1n, '0.0001'],
  [2n ** 63n - 1n, '922337203685477.5807'],
])('a binary price of %s is exactly %s', async (LastPx, price) => {
  expect((await capture(ack(), execution({ LastPx }))).reports).toMatchObject([{ price }]);
});

describe('the account of an execution', () => {
  const request = (values = {}) =>
    message('NewOrder', { ...order, Account: 'ASKED', CMTANumber: 792, OpenClose: 'C', ...values });
  const renamed = { ...order, OrigClOrdId: 'ORD-1', ClOrdId: 'ORD-2' };

  test.each([
    [
      'its acknowledgement',
      [ack(), execution()],
      { account: 'ALPHA', accountType: 'C', exchangeOrderId: '000000000005' },
    ],
    [
      'an order that left the firm to the port',
      [request({ ClearingFirm: '' }), execution()],
      { account: 'ASKED', cmta: '00792', positionEffect: 'close', executingBroker: 'CLPT' },
    ],
    [
      'the order before a modification',
      [ack(), message('OrderModified', renamed), execution({ ClOrdId: 'ORD-2' })],
      { account: 'ALPHA', orderId: 'ORD-2' },
    ],
    [
      'the order before a request to modify',
      [request(), message('ModifyOrder', renamed), execution({ ClOrdId: 'ORD-2' })],
      { account: 'ASKED' },
    ],
    [
      'the live order, not a duplicate of its id',
      [ack(), request(), execution()],
      { account: 'ALPHA', cmta: undefined },
    ],
    ['the latest order to use its id', [ack(), ack({ Account: 'BETA' }), execution()], { account: 'BETA' }],
    [
      "its own firm's order",
      [ack(), ack({ Account: 'BETA', ClearingFirm: 'OTHR' }), execution()],
      { account: 'ALPHA' },
    ],
  ])('comes from %s', async (_, messages, fields) => {
    expect(await capture(...messages)).toMatchObject({ reports: [fields], findings: [] });
  });

  test('is missing, with a warning, when the capture starts after the order', async () => {
    const { reports, findings } = await capture(execution());
    expect(reports[0].account).toBeUndefined();
    expect(findings).toMatchObject([{ severity: 'warning', code: 'boe-order-missing', path: 'byte 0' }]);
  });

  test.each([
    ['OO', 'open'],
    ['OC', undefined],
  ])('has, for an option spread with legs %s, the position effect %s', async (legs, effect) => {
    const accepted = message('OrderAcknowledgementOption', { ...order, OpenClose: 'C', LegCnt: 2 }, 2);
    accepted.write(legs, 176);
    const { reports } = await capture(accepted, message('OrderExecutionOption', { ...traded, Symbol: '000Opt' }));
    expect(reports[0].positionEffect).toBe(effect);
  });
});

test('a TAS quote filled on the evening before a holiday clears on the next open day, at its restated price', async () => {
  const quote = { QuoteUpdateId: 'Q1', ClearingFirm: 'CLPT', QuoteSymbol: '0004aT' };
  const update = message(
    'QuoteUpdate',
    { ...quote, Account: 'MAKER', Capacity: 'F', QuoteCnt: 2, Side: '1', OpenClose: 'O' },
    40,
  );
  update.write('0004aT2C', 101);
  const { reports, findings } = await capture(
    update,
    message('QuoteExecution', {
      ...quote,
      TransactionTime: nanoseconds('2027-01-17T23:30:00Z'),
      ExecId: 36,
      Side: '2',
      LastShares: 3,
      LastPx: -100,
    }),
    message('TASQuoteRestatement', {
      TransactionTime: nanoseconds('2027-01-19T21:16:00Z'),
      ExecId: 36,
      QuoteSymbol: '0004aT',
      ClearingSymbol: '0003lR',
      ClearingPrice: 184_400,
    }),
  );
  const symbols = { '0003lR': future('2027-01-20'), '0004aT': future('2027-01-20', 'VXT') };
  expect(findings).toEqual([]);
  expect(foldFills(reports, { symbols }).fills).toMatchObject([
    {
      id: '2027-01-19-000000010-sell',
      status: 'ready',
      price: '18.44',
      quantity: 3,
      account: 'MAKER',
      positionEffect: 'close',
      instrument: future('2027-01-20'),
    },
  ]);
  expect(foldFills([reports[0]], { symbols }).fills).toMatchObject([{ status: 'pending' }]);
  expect(foldFills([reports[1]], { symbols })).toEqual({ fills: [], unmatched: [reports[1]] });
});

test('a TAS fill keeps its account when another order has its id by the restatement', async () => {
  const tas = { Symbol: '0004aT', LastPx: 0 };
  const { reports } = await capture(
    ack(),
    execution({ ...tas, PendingStatus: 'P' }),
    ack({ Account: 'BETA', CMTANumber: 792 }),
    message('TASRestatement', { ...traded, ...tas, ClearingSymbol: '0003lR', ClearingPrice: 184_400 }),
  );
  expect(foldFills(reports, { symbols: { '0003lR': future('2027-01-20') } }).fills).toMatchObject([
    { status: 'ready', price: '18.44', account: 'ALPHA', cmta: undefined },
  ]);
});

test('new fields at the end of a message, and unknown messages whatever they hold, are passed over', async () => {
  const unknown = Buffer.concat([execution().subarray(0, 12), execution({ ExecId: 1 })]);
  unknown.writeUInt16LE(unknown.length - 2, 2);
  unknown.writeUInt16LE(1999, 4);
  expect(await capture(ack(), unknown, unknown, execution({}, 30))).toMatchObject({
    reports: [{ execId: 'A1234B567' }],
    findings: [{ severity: 'warning', code: 'boe-unknown-type', path: 'byte 173' }],
  });
});

const withLength = (bytes, length) => (bytes.writeUInt16LE(length, 2), bytes);

test.each([
  ['stray bytes', Buffer.from('\r\n'), 'boe-framing', 'The 2 bytes from byte 276'],
  ['a message cut short', execution().subarray(0, 60), 'boe-framing', 'The 60 bytes from byte 276'],
  ['a length of zero', withLength(execution(), 0), 'boe-framing', 'The 103 bytes from byte 276'],
  ['a length that runs into the next message', withLength(execution(), 150), 'boe-framing', 'The 103 bytes'],
  ['a length that runs past the end', withLength(execution(), 60_000), 'boe-framing', 'The 103 bytes'],
  ['a message too short for its type', withLength(execution().subarray(0, 90), 88), 'boe-field', 'past the end'],
  ['an unknown side', execution({ Side: '7' }), 'boe-field', 'OrderExecution at byte 276, Side is "7"'],
  ['a thirteenth month', execution({ TradeDate: 20261321 }), 'boe-field', 'TradeDate is "20261321"'],
  ['no quantity', execution({ LastShares: 0 }), 'boe-field', 'LastShares is missing or zero'],
])('%s is set aside with its byte offset, and the rest go on', async (_, bad, code, words) => {
  expect((await capture(ack(), execution(), bad, execution({ ExecId: 2 }))).entries).toMatchObject([
    { offset: 173 },
    { finding: { severity: 'error', code, message: expect.stringContaining(words) } },
    { offset: 276 + bad.length },
  ]);
});

test('a long capture with a long gap reads the same in any chunks', async () => {
  const fills = Array.from({ length: 2000 }, (_, index) => execution({ ExecId: index + 1 }));
  const bytes = Buffer.concat([
    ack(),
    ...fills,
    Buffer.alloc(300_000, 'b0e3', 'hex'),
    ...fills,
    execution().subarray(0, 50),
  ]);
  const whole = await read(bytes);
  expect(whole.reports).toHaveLength(4000);
  expect(whole.entries.findLast((entry) => entry.report).offset).toBe(bytes.length - 153);
  expect(whole.findings.at(-1).message).toContain(`The 50 bytes from byte ${bytes.length - 50}`);
  expect(await read(bytes, { chunkSize: 997 })).toEqual(whole);
});
