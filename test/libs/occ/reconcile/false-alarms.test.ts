import { describe, expect, test } from 'vitest';
import {
  adjustment,
  AET,
  borrow,
  day,
  found,
  FRI,
  gaps,
  IBM,
  loan,
  MON,
  NEW,
  reclaimOf,
  results,
  trade,
  TUE,
  WED,
} from './ledger.js';

const PRICES = { [IBM]: 10, [NEW]: 10, [AET]: 4 };

/** Three days on which the shares held go from `before` to `after`, by adjustments dated Wednesday. */
function adjusted(before, after, adjustments, timing) {
  const report = (start, end) =>
    Object.keys({ ...start, ...end })
      .filter((cusip) => end[cusip])
      .map((cusip) =>
        loan(start[cusip] ?? 0, end[cusip], { cusip, prior: PRICES[cusip], price: PRICES[cusip], settled: 0 }),
      );
  const untouched = () => loan(100, 100, { counterparty: '0164' });
  const wednesday = report(timing === 'night-before' ? after : before, timing === 'night-after' ? before : after);
  return [
    day(TUE, [untouched(), ...report(before, before)]),
    day(WED, [untouched(), ...wednesday], { adjustments }),
    day(FRI, [untouched(), ...report(after, after)]),
  ];
}

const toAet = { newCusip: AET, price: '4' };
const ACTIONS = [
  ['split', { [IBM]: 1000 }, { [IBM]: 2000 }, [adjustment(1000, 2000)]],
  ['reverse split', { [IBM]: 1000 }, { [IBM]: 333 }, [adjustment(1000, 333)]],
  ['CUSIP change', { [IBM]: 1000 }, { [NEW]: 1000 }, [adjustment(1000, 1000, { newCusip: NEW })]],
  ['merger into a position held', { [IBM]: 1000, [AET]: 300 }, { [AET]: 2300 }, [adjustment(1000, 2000, toAet)]],
  ['cash merger', { [IBM]: 1000 }, {}, [adjustment(1000, 0)]],
  ['spin-off', { [IBM]: 1000 }, { [IBM]: 1000, [AET]: 250 }, [adjustment(1000, 250, toAet)]],
  ['spin-off from nothing', { [IBM]: 1000 }, { [IBM]: 1000, [AET]: 250 }, [adjustment(0, 250, toAet)]],
  [
    'spin-off with a message for the parent',
    { [IBM]: 1000 },
    { [IBM]: 1000, [AET]: 250 },
    [adjustment(1000, 1000), adjustment(1000, 250, toAet)],
  ],
  ['manual adjustment', { [IBM]: 1000 }, { [IBM]: 900 }, [adjustment(1000, 900)]],
  [
    'long run of manual adjustments',
    { [IBM]: 1000 },
    { [IBM]: 1030 },
    Array.from({ length: 30 }, (_, index) => adjustment(1000 + index, 1001 + index)),
  ],
];

describe.each(['night-before', 'during', 'night-after'])('an adjustment shown %s', (timing) => {
  test.each(ACTIONS)('a %s raises nothing, also at the start of history', (_, before, after, adjustments) => {
    const days = adjusted(before, after, adjustments, timing);
    expect(found(days)).toEqual([]);
    expect(found(days.slice(1))).toEqual([]);
    expect(found(days, { adjustmentTiming: timing })).toEqual([]);
  });

  test('breaks where the firm has confirmed another timing', () => {
    const days = adjusted({ [IBM]: 1000 }, { [IBM]: 2000 }, [adjustment(1000, 2000)], timing);
    expect(found(days, { adjustmentTiming: timing === 'during' ? 'night-after' : 'during' })).toHaveLength(2);
  });
});

describe('an adjustment explains a difference exactly once', () => {
  const split = { adjustments: [adjustment(1000, 2000)] };

  test.each([
    ['the night before', loan(2000, 2000)],
    ['the day', loan(1000, 2000, { settled: 0 })],
  ])('once shown in %s, it cannot explain the night after', (_, wednesday) => {
    const days = [day(TUE, [loan(1000, 1000)]), day(WED, [wednesday], split), day(FRI, [loan(3000, 3000)])];
    expect(found(days)).toEqual([`${FRI} carry-over 2000 3000`]);
    expect(found(days.slice(1))).toEqual([`${FRI} carry-over 2000 3000`]);
  });

  test('one that never shows is a break', () => {
    const days = [day(WED, [loan(1000, 1000)], split), day(FRI, [loan(1000, 1000)])];
    expect(found(days)).toEqual([`${FRI} carry-over 2000 1000`]);
  });

  test('equal adjustments on two days running each count once', () => {
    const days = (monday) => [
      day(TUE, [loan(1000, 1000)]),
      day(WED, [loan(1100, 1100)], { adjustments: [adjustment(1000, 1100)] }),
      day(FRI, [loan(1200, 1200)], { adjustments: [adjustment(1100, 1200)] }),
      day(MON, [loan(monday, monday)]),
    ];
    expect(found(days(1200))).toEqual([]);
    expect(found(days(1300))).toEqual([`${MON} carry-over 1200 1300`]);
  });

  test('a CUSIP change that leaves the old position open is no spin-off', () => {
    const change = [adjustment(1000, 1000, { newCusip: NEW })];
    const days = adjusted({ [IBM]: 1000 }, { [IBM]: 1000, [NEW]: 1000 }, change, 'night-after');
    expect(found(days)).toEqual([`${FRI} carry-over 0 1000`]);
  });
});

describe('ordinary business raises nothing', () => {
  const other = () => loan(100, 100, { cusip: AET });

  test('a position closed out needs no report, even on the first day', () => {
    const days = [
      day(TUE, [loan(500, 500), other()]),
      day(WED, [other()], { trades: [trade(-500)] }),
      day(FRI, [other()]),
    ];
    expect(found(days)).toEqual([]);
    expect(found(days.slice(1))).toEqual([]);
  });

  test.each([300, -300])('a trade of %d reclaimed on the same day or the next', (quantity) => {
    const original = trade(quantity);
    expect(found([day(WED, [loan(500, 500)], { trades: [original, reclaimOf(original)] })])).toEqual([]);
    const friday = day(FRI, [loan(500 + quantity, 500)], { trades: [reclaimOf(original)] });
    expect(found([day(WED, [loan(500, 500 + quantity)], { trades: [original] }), friday])).toEqual([]);
    expect(found([friday])).toEqual([]);
  });

  test('a loan and a borrow of one position, in one report or two', () => {
    const both = (startValue, endValue, mark) => ({
      ...loan(500, 500, { price: 11 }),
      startBorrow: 200,
      endBorrow: 200,
      startValue,
      endValue,
      mark,
    });
    expect(found([day(WED, [both('7000', '7700', '700')])])).toEqual([]);
    expect(found([day(WED, [both('3000', '3300', '300')])])).toEqual([]);
    expect(found([day(WED, [loan(500, 500, { price: 11 }), borrow(200, 200, { price: 11, mark: '-200' })])])).toEqual(
      [],
    );
  });

  test('an adjustment made and undone in the night before history starts', () => {
    const adjustments = [adjustment(1000, 1100), adjustment(1100, 1000)];
    expect(found([day(WED, [loan(1000, 1000)], { adjustments }), day(FRI, [loan(1000, 1000)])])).toEqual([]);
  });

  test('a report with no prior price', () => {
    expect(
      found([day(TUE, [loan(300, 300)]), day(WED, [loan(300, 300, { price: 11, priorPrice: undefined })])]),
    ).toEqual([]);
  });

  test('a holiday on which OCC reported after all', () => {
    const thanksgiving = day('2026-11-26', [loan(100, 200)], { trades: [trade(100)] });
    expect(found([day(WED, [loan(100, 100)]), thanksgiving, day(FRI, [loan(200, 200)])])).toEqual([]);
  });
});

describe('what has not arrived is one gap', () => {
  const three = (start, end, more = {}) =>
    ['0141', '0226', '0317'].map((counterparty) => loan(start, end, { counterparty, ...more }));

  test('a day is provisional until its positions are in', () => {
    const days = [day(TUE, three(100, 100)), day(WED, undefined, { trades: [trade(100)] })];
    expect(results(days)).toMatchObject([{ status: 'balanced' }, { status: 'provisional', breaks: [], gaps: [] }]);
  });

  test('missing days', () => {
    const days = [day(TUE, three(100, 100)), day(MON, three(700, 700))];
    expect(found(days)).toEqual([`${WED} missing-positions`]);
    expect(gaps(days)[0].through).toBe(FRI);
  });

  test('a missing positions file', () => {
    const days = [day(TUE, three(100, 100)), day(WED, undefined, { trades: [trade(100)] }), day(FRI, three(700, 700))];
    expect(found(days)).toEqual([`${WED} missing-positions`]);
  });

  test('a missing trades file, but not a day without trades', () => {
    expect(found([day(WED, three(100, 200), { trades: undefined })])).toEqual([`${WED} missing-trades`]);
    expect(found([day(WED, three(100, 100), { trades: undefined })])).toEqual([]);
  });

  test('missing trades that the end-of-day message counts', () => {
    const days = [day(WED, three(100, 200), { trades: undefined, messageCount: { sent: 3, received: 0 } })];
    expect(found(days)).toEqual([`${WED} message-count 3 0`]);
  });

  test('a missing adjustments file', () => {
    const days = [day(TUE, three(100, 100)), day(WED, three(200, 200, { prior: 5, price: 5 }))];
    expect(found(days)).toEqual([`${WED} missing-adjustments`]);
    expect(gaps(days)[0].message).toContain(IBM);
  });
});
