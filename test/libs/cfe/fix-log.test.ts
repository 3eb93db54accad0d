import { describe, expect, test } from 'vitest';
import { fillsFormat, readFixLog, reportKey } from '#libs/cfe';
import { sampleDay, writeCapture, writeDropCopy } from '#simulator/cfe/index';
import { execution, read, TRADE_DATE, tradeBreak } from './reading.js';

const log = writeDropCopy(sampleDay(TRADE_DATE));
const bars = (text) => text.replaceAll('\x01', '|');
const utf16 = (text) => Buffer.from(text, 'utf16le');

test('a message with a checksum worked out apart from the simulator gives its whole report', async () => {
  const message =
    '8=FIX.4.2|9=198|35=8|49=CFE|128=CLPT|20=0|150=1|17=9ap05v2z.S|37=171WC1000005|11=B/7|1=DESK|7|75=20261222|60=20261221-23:05:01.123456|54=2|32=200|31=18.5000|55=VX|200=202701|205=6|48=0003lR|47=F|77=C|439=792|828=2|10=140|';
  expect((await read(message)).entries).toEqual([
    {
      line: 1,
      report: {
        type: 'fill',
        source: 'fix',
        execId: '09AP05V2Z',
        side: 'sell',
        tradeDate: '2026-12-22',
        time: '2026-12-21T23:05:01.123Z',
        product: 'VX',
        maturityDate: '2027-01-06',
        symbolId: '0003lR',
        quantity: 200,
        price: '18.5',
        orderId: 'B/7',
        exchangeOrderId: '171WC1000005',
        executingBroker: 'CLPT',
        account: 'DESK|7',
        accountType: 'F',
        positionEffect: 'close',
        cmta: '00792',
        tradeType: 'efp',
      },
    },
  ]);
});

test.each([
  ['bars', bars(log)],
  ['^A', log.replaceAll('\x01', '^A')],
  ['no bar after the checksum', bars(log).replaceAll('|\n', '\n')],
  ['Windows line ends and a byte-order mark', `\ufeff${log.replaceAll('\n', '\r\n')}`],
  ['no line ends', log.replaceAll('\n', '')],
  ['UTF-16', utf16(`\ufeff${log}`)],
  ['big-endian UTF-16 with no mark', utf16(log).swap16()],
  [
    'remarks and brackets from the engine',
    `Session opened\n\n${log.replace(/^(.+)$/gm, '<20261221-14:31:00, FIX.4.2:CLPT->CFE, incoming> ($1)')}`,
  ],
])('a log with %s reads as a plain one', async (_, content) => {
  expect(await read(content, { chunkSize: 7 })).toMatchObject({ findings: [], reports: (await read(log)).reports });
});

describe.each([
  ['SOH', (text) => text],
  ['bars', bars],
])('between good messages with %s', (_, style) => {
  const good = execution({ 17: 'B' });
  test.each([
    ['a changed price', execution().replace('18.25', '18.26'), 'fix-checksum', /CheckSum \(10\) is \d+, but/],
    ['a lost digit', execution().replace('18.25', '18.2'), 'fix-length', /BodyLength \(9\) is "\d+", but/],
    ['a line cut short', `${execution().slice(0, 90)}\n`, 'fix-framing', /No CheckSum/],
    ['a lost start', execution().slice(40), 'fix-framing', /no message starts/],
    ['an endless message', execution({ 58: 'x'.repeat(200_000) }), 'fix-framing', /in 16384 characters/],
    ['no trade date', execution({ 75: undefined }), 'fix-field', /TradeDate \(75\) is missing/],
    ['30 February', execution({ 200: '202702', 205: '30' }), 'fix-field', /MaturityMonth \(200\) is "202702"/],
    ['half a contract', execution({ 32: '1.5' }), 'fix-field', /LastShares \(32\) is "1.5", but must be a whole/],
    ['a price with an exponent', execution({ 31: '1e3' }), 'fix-field', /LastPx \(31\)/],
    ['an unknown side', execution({ 54: 'constructor' }), 'fix-field', /must be one of 1, 2/],
    ['two prices', execution({ 58: 'x\x0131=19' }), 'fix-field', /LastPx \(31\) is given twice/],
    [
      'a TAS restatement with no symbol',
      execution({ 55: 'VXT', 20: 2, 150: 'D', 21050: 18 }),
      'fix-field',
      /ClearingSymbol/,
    ],
    [
      'a variance restatement with no size',
      execution({ 55: 'VA', 20: 2, 150: 'D', 21050: 18 }),
      'fix-field',
      /ClearingSize/,
    ],
    ['a correction with no price', tradeBreak({ 20: 2 }), 'fix-field', /CorrectedPrice \(9620\) is missing/],
  ])('%s is set aside, with its line', async (_, bad, code, message) => {
    const { entries } = await read(style(good + bad + good), { chunkSize: 1000 });
    expect(entries).toMatchObject([
      { line: 1 },
      { finding: { severity: 'error', code, line: 2, message: expect.stringMatching(message) } },
      { line: 3 },
    ]);
  });
});

test('a message cut short does not take the next one on its line with it', async () => {
  const { entries } = await read(execution().slice(0, 90) + execution({ 17: 'B' }));
  expect(entries).toMatchObject([{ finding: { code: 'fix-framing' } }, { report: { execId: '00000000B' } }]);
});

test('a byte that is no text costs one message, and accents in free text none', async () => {
  const [accented, damaged] = [Buffer.from(execution({ 58: 'café' })), Buffer.from(execution()).fill(0x81, 50, 51)];
  const { entries } = await read(Buffer.concat([accented, damaged, accented]));
  expect(entries).toMatchObject([{ line: 1 }, { finding: { code: 'fix-checksum', line: 2 } }, { line: 3 }]);
});

test.each([
  ['an acknowledgement', { 150: 0 }],
  ['a cancellation that reports a prevented match', { 150: 4 }],
  ['a carried order', { 20: 3, 150: 'D', 17: 0 }],
  ['an order that the exchange reduced', { 150: 'D', 378: 5 }],
  ['an order', { 35: 'D' }],
])('%s is no fill, and is not passed over in silence if it has a quantity', async (_, tags) => {
  const codes = async (quantity) =>
    (await read(execution({ ...tags, 32: quantity }))).entries.map(({ finding }) => finding.code);
  expect([await codes(0), await codes(10)]).toEqual([['no-fills'], ['fix-passed-over']]);
});

test('an execution report can bust or correct a fill too', async () => {
  const about = { 17: 'C', 19: 'A1234B567.B' };
  expect((await read(execution({ ...about, 20: 1 }) + execution({ ...about, 20: 2, 31: 19 }))).reports).toMatchObject([
    { type: 'fill-bust', execId: 'A1234B567', tradeDate: TRADE_DATE },
    { type: 'fill-correction', execId: 'A1234B567', correctedPrice: '19' },
  ]);
});

test('a resend has the key of its original, also after a trip through JSON', async () => {
  const { reports } = await read(execution() + execution({ 43: 'Y', 52: '20261221-16:00:00' }) + execution({ 32: 11 }));
  const stored = Object.fromEntries(Object.entries(JSON.parse(JSON.stringify(reports[1]))).reverse());
  expect(reportKey(stored)).toBe(reportKey(reports[0]));
  expect(reportKey(reports[2])).not.toBe(reportKey(reports[0]));
});

test('a fill is given before the rest of the log is read', async () => {
  async function* endless() {
    for (;;) yield Buffer.from(execution());
  }
  expect((await readFixLog(endless()).next()).value.report.execId).toBe('A1234B567');
});

test('the format is told from the first bytes', async () => {
  const capture = writeCapture(sampleDay(TRADE_DATE));
  const others = ['', '<FIXML/>', 'type,quantity\n', '{"remarks":"8=FIX.4.2"}'].map((text) => Buffer.from(text));
  expect([Buffer.from(log), utf16(log), capture, capture.subarray(20)].map(fillsFormat)).toEqual([
    'fix',
    'fix',
    'boe',
    'boe',
  ]);
  expect(others.map(fillsFormat)).toEqual(others.map(() => undefined));
  await expect(read('<FIXML/>')).rejects.toMatchObject({ findings: [{ code: 'fills-format' }] });
});
