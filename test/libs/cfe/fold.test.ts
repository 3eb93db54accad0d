import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { addDays } from '#libs/base/calendar';
import { foldFills, relatedReports, symbolsSeen, whyStale } from '#libs/cfe';
import { sampleDay, writeCapture, writeDropCopy } from '#simulator/cfe/index';
import { execution, fillsOf, future, read, TRADE_DATE, tradeBreak } from './reading.js';

const fold = (lines, settings = {}) => fillsOf([lines.join('')], settings);
const day = sampleDay(TRADE_DATE);
const bothSources = async (of = day) => [
  ...(await read(writeDropCopy(of))).reports,
  ...(await read(writeCapture(of))).reports,
];
const unresolved = (code, words = '') => ({
  status: 'unresolved',
  findings: [{ code, message: expect.stringContaining(words) }],
});
const correction = (price, time, tags = {}) => tradeBreak({ 20: 2, 9620: price, 60: `20261221-${time}`, ...tags });

describe('one fill', () => {
  test('is a trade date, an ExecID and a side', async () => {
    const fills = await fold([
      execution({ 17: 'A1234B567.B' }),
      execution({ 43: 'Y' }),
      execution({ 17: 'A1234B567.S', 54: 2 }),
      execution({ 75: '20261222', 60: '20261221-23:10:00' }),
    ]);
    expect(fills.map((fill) => [fill.id, fill.quantity])).toEqual([
      ['2026-12-21-A1234B567-buy', 10],
      ['2026-12-21-A1234B567-sell', 10],
      ['2026-12-22-A1234B567-buy', 10],
    ]);
  });

  test('takes from each source what the other lacks', async () => {
    const capture = writeCapture({ ...day, trades: [day.trades[0]] });
    expect(await fillsOf([execution({ 1: undefined, 828: 1 }), capture])).toMatchObject([
      { status: 'ready', sources: ['boe', 'fix'], account: 'ALPHA-FUND-00017', symbolId: '0003lR', tradeType: 'block' },
    ]);
  });

  test.each([
    [{ 31: '18.3' }, 'price'],
    [{ 1: 'OTHER' }, 'account'],
    [{ 205: '13' }, 'maturityDate'],
  ])('is held when its sources disagree: %o', async (tags, path) => {
    const capture = writeCapture({ ...day, trades: [day.trades[0]] });
    const [fill] = await fillsOf([execution(tags), capture]);
    expect(fill).toMatchObject({ status: 'unresolved', findings: [{ code: 'fill-conflict', path }] });
    expect(fill.findings[0].message).toMatch(/the FIX fill.*the BOE fill|the BOE fill.*the FIX fill/);
  });
});

describe('TAS and variance', () => {
  const tas = { 55: 'VXT', 48: '0004aT', 31: '-0.02' };
  const restated = { 20: 2, 150: 'D', 60: '20261221-21:16:00' };
  const restatement = (tags = {}) => execution({ ...tas, ...restated, 21050: '18.43', 21053: '0003lR', ...tags });
  const symbols = { '0003lR': future('2027-01-20') };
  const cleared = { status: 'ready', price: '18.43', tradedPrice: '-0.02', instrument: future('2027-01-20') };

  test('a TAS fill is pending until its restatement, which is enough on its own', async () => {
    expect(await fold([execution(tas)], { symbols })).toMatchObject([{ status: 'pending', instrument: undefined }]);
    expect(await fold([restatement(), execution(tas)], { symbols })).toMatchObject([cleared]);
    expect(await fold([restatement()], { symbols })).toMatchObject([cleared]);
  });

  test('a variance future clears at its restated size and price', async () => {
    const variance = { 55: 'VA', 48: '0009vA', 31: '15.5', 32: 100, 21051: 3226 };
    expect(await fold([execution(variance)], { restatedProducts: [] })).toMatchObject([{ status: 'pending' }]);
    expect(await fold([execution(variance), execution({ ...variance, ...restated, 21050: '987.6543' })])).toMatchObject(
      [
        {
          status: 'ready',
          quantity: 3226,
          price: '987.6543',
          tradedQuantity: 100,
          instrument: future('2027-01-20', 'VA'),
        },
      ],
    );
  });

  test('the settings can name a new TAS product', async () => {
    expect(await fold([execution({ 55: 'NEWT' })], { restatedProducts: ['NEWT'] })).toMatchObject([
      { status: 'pending' },
    ]);
  });

  test('a correction of the offset counts through the restatement after it', async () => {
    const early = correction('0.01', '15:00:00', { 31: '-0.02' });
    expect(await fold([execution(tas), early, restatement()], { symbols })).toMatchObject([cleared]);
  });

  test('a correction of the offset after the restatement holds the fill until the next', async () => {
    const lines = [execution(tas), restatement(), correction('0.01', '21:30:00', { 31: '-0.02' })];
    expect(await fold(lines, { symbols })).toMatchObject([unresolved('fill-price-unknown')]);
    const next = restatement({ 60: '20261221-21:31:00', 21050: '18.46' });
    expect(await fold([...lines, next], { symbols })).toMatchObject([{ status: 'ready', price: '18.46' }]);
  });

  test('a correction of the clearing price is the clearing price', async () => {
    const lines = [execution(tas), restatement(), correction('18.5', '21:30:00', { 31: '18.43' })];
    expect(await fold(lines, { symbols })).toMatchObject([{ status: 'ready', price: '18.5' }]);
  });

  test('an offset corrected to zero, which BOE writes as a bust, stands if the drop copy says so', async () => {
    const trade = {
      ...day.trades.find((each) => each.settlement),
      corrections: [{ time: '2026-12-21T17:00:00Z', price: '0' }],
    };
    expect(foldFills(await bothSources({ ...day, trades: [trade] }), { symbols }).fills).toMatchObject([
      { status: 'ready' },
    ]);
  });

  describe("a restatement's mapped id", () => {
    const sighting = { symbolId: '0003lR', product: 'VX', maturityDate: '2027-01-20', seenOn: '2026-12-18' };

    test('is known from a fill of an earlier day', async () => {
      const seen = symbolsSeen((await read(execution({ 75: '20261218' }))).reports);
      expect(seen).toEqual([sighting]);
      expect(await fold([restatement()], { seen })).toMatchObject([cleared]);
    });

    test.each([
      ['nothing spells it out', {}, 'no fill seen spells it out'],
      ['the contract that had it has matured', { seen: [{ ...sighting, maturityDate: '2026-12-18' }] }, 'no fill seen'],
      [
        'fills spell it out two ways',
        { seen: [sighting, { ...sighting, product: 'VXM' }] },
        'both VX 2027-01-20 and VXM',
      ],
      ['the table gives another maturity', { symbols: { '0003lR': future('2027-02-17') } }, 'matures on 2027-01-20'],
    ])('is not guessed when %s', async (_, settings, words) => {
      expect(await fold([restatement()], settings)).toMatchObject([unresolved('fill-symbol-unknown', words)]);
    });

    test('is only ever text', async () => {
      expect(await fold([restatement({ 21053: 'constructor' })])).toMatchObject([unresolved('fill-symbol-unknown')]);
    });
  });
});

test("the table gives OCC's symbol where it is not the exchange's product", async () => {
  const symbols = { 'VX 2027-01-06': future('2027-01-06', 'VX01') };
  expect(await fold([execution({ 205: '06' })], { symbols })).toMatchObject([{ instrument: symbols['VX 2027-01-06'] }]);
});

describe('busts and corrections', () => {
  test('a bust the next morning finds its own day and side, though the ExecID has come again', async () => {
    const nextDay = execution({ 75: '20261222', 60: '20261222-14:00:00' });
    const fills = await fold([execution(), execution({ 54: 2 }), nextDay, tradeBreak({ 60: '20261222-14:30:00' })]);
    expect(fills.map((fill) => fill.status)).toEqual(['busted', 'ready', 'ready']);
  });

  test("a bust follows its fill's stated trade date over the calendar's", async () => {
    const onHoliday = execution({ 75: '20270326', 60: '20270326-12:00:00', 200: '202704' });
    expect(await fold([onHoliday, tradeBreak({ 42: '20270326-12:00:00' })])).toMatchObject([{ status: 'busted' }]);
  });

  test('one that comes before its fill is shown', async () => {
    const missing = [{ code: 'fill-execution-missing' }];
    expect(await fold([tradeBreak()])).toMatchObject([
      { id: '2026-12-21-A1234B567-buy', status: 'busted', findings: missing },
    ]);
    expect(await fold([correction('18', '15:00:00')])).toMatchObject([{ status: 'unresolved', findings: missing }]);
  });

  test('the latest correction stands, and two at one moment conflict', async () => {
    const lines = [execution(), correction('18.1', '16:00:00'), correction('18', '15:00:00')];
    expect(await fold(lines)).toMatchObject([
      { status: 'ready', price: '18.1', tradedPrice: '18.25', corrected: true },
    ]);
    expect(await fold([...lines, correction('18.2', '16:00:00')])).toMatchObject([unresolved('fill-conflict')]);
  });

  test("a spread's bust holds its legs until their own busts come", async () => {
    const leg = (id) => execution({ 17: id, 527: 'A1234B567', 54: 2 });
    const lines = [
      execution({ 442: 3, 527: 'A1234B567' }),
      leg('B1'),
      leg('B2'),
      tradeBreak(),
      tradeBreak({ 19: 'B1', 54: 2 }),
    ];
    expect(await fold(lines)).toMatchObject([
      { status: 'busted' },
      unresolved('fill-spread-busted'),
      { status: 'busted' },
    ]);
  });

  test.each([
    ['a bust', tradeBreak(), /was busted/],
    ['a correction', correction('18', '15:00:00'), /changed in price, from "18.25" to "18"/],
    ['a conflict', execution({ 32: 9 }), /is now unresolved. quantity is/],
    ['a CMTA number from another source', execution({ 439: 792 }), /CMTA number 00792/],
  ])('%s makes allocations stale', async (_, line, why) => {
    const [[before], [after]] = [await fold([execution()]), await fold([execution(), line])];
    expect(whyStale(before, after)).toMatch(why);
  });

  test('a resend, or an account learnt later, leaves them standing', async () => {
    const [[before], [after]] = [await fold([execution({ 1: undefined })]), await fold([execution(), execution()])];
    expect(whyStale(JSON.parse(JSON.stringify(before)), after)).toBeUndefined();
  });
});

describe('whatever the order of reports', async () => {
  const spread = { ...day.trades.find((trade) => trade.legs), bustedAt: '2026-12-21T18:00:00Z' };
  const reports = [
    ...(await bothSources()),
    ...(await bothSources({ ...day, trades: [spread] })),
    ...(await read(execution({ 31: 19 }))).reports,
  ];

  test('the fills are the same', () => {
    const shuffles = fc.shuffledSubarray(reports, { minLength: reports.length });
    fc.assert(fc.property(shuffles, (shuffled) => void expect(foldFills(shuffled)).toEqual(foldFills(reports))));
  });

  test('a store that derives again only what each report touches ends with the same fills', async () => {
    const property = fc.asyncProperty(fc.shuffledSubarray(reports), async (arriving) => {
      const [stored, fills] = [[], new Map()];
      const find = async (ids) => stored.filter((each) => ids.includes(each.execId) || ids.includes(each.spreadId));
      for (const report of arriving) {
        stored.push(report);
        const learnt = symbolsSeen([report]).map((sighting) => sighting.symbolId);
        const named = [...fills.values()].filter((fill) => learnt.includes(fill.clearingSymbolId ?? fill.symbolId));
        const related = await relatedReports(
          [report, ...named].map((each) => each.execId),
          find,
        );
        for (const fill of foldFills(related, { seen: symbolsSeen(stored) }).fills) fills.set(fill.id, fill);
      }
      expect(fills).toEqual(new Map(foldFills(stored).fills.map((fill) => [fill.id, fill])));
    });
    await fc.assert(property, { numRuns: 40 });
  });
});

test.each([
  ['a month of 31 days', '2027-01-20'],
  ['February', '2027-02-17'],
  ['December', '2026-12-16'],
  ['the month before a Good Friday', '2025-03-18'],
  ['a month whose Wednesday is Juneteenth', '2024-06-18'],
])('the monthly VX future of %s needs no table, and the weekly one after it does', async (_, date) => {
  const maturing = (day) => execution({ 200: day.slice(0, 7).replace('-', ''), 205: day.slice(8), 48: undefined });
  expect(await fold([maturing(date)])).toMatchObject([{ status: 'ready', instrument: future(date) }]);
  expect(await fold([maturing(addDays(date, 7))])).toMatchObject([{ status: 'unresolved' }]);
});
