import { describe, expect, test } from 'vitest';
import { AET, booked, borrow, breaks, day, found, FRI, IBM, loan, reclaimOf, trade, TUE, WED } from './ledger.js';

describe('shares', () => {
  test('an end that the trades do not lead to is one break, with no second one in the mark', () => {
    expect(
      breaks([day(WED, [loan(1000, 1500, { subAccount: 'MGS' })], { trades: [trade(200, { subAccount: 'MGS' })] })]),
    ).toEqual([
      {
        key: `${WED}/00608/quantity/C/MGS/0549/${IBM}/loan/shares`,
        kind: 'quantity',
        businessDate: WED,
        account: { member: '00608', type: 'C', subAccount: 'MGS' },
        counterparty: '0549',
        cusip: IBM,
        direction: 'loan',
        measure: 'shares',
        expected: '1200',
        actual: '1500',
        message: expect.stringContaining('should be 1200 (1000 at the start, +200 traded)'),
      },
    ]);
  });

  test('a break keeps its key when its figures change', () => {
    const [[first], [second]] = [1500, 1700].map((end) => breaks([day(WED, [loan(1000, end)])]));
    expect(second).toMatchObject({ key: first.key, actual: '1700' });
  });

  test('a loan does not make up for a borrow', () => {
    const days = [day(WED, [loan(1000, 1100)], { trades: [trade(100, { direction: 'borrow' })] })];
    expect(found(days)).toEqual([`${WED} quantity 100 0`, `${WED} quantity 1000 1100`]);
  });

  test('a start that is not the last end is a carry-over, also across a holiday', () => {
    expect(found([day(WED, [loan(1000, 1000)]), day(FRI, [loan(1700, 1700)])])).toEqual([
      `${FRI} carry-over 1000 1700`,
    ]);
  });

  test('a position that appears overnight is a carry-over', () => {
    const days = [day(TUE, [loan(100, 100)]), day(WED, [loan(100, 100), loan(300, 300, { cusip: AET })])];
    expect(found(days)).toEqual([`${WED} carry-over 0 300`]);
  });

  test('an open position with no report is missing once, and may come back', () => {
    const other = () => loan(100, 100, { cusip: AET });
    const days = [day(TUE, [loan(800, 800), other()]), day(WED, [other()]), day(FRI, [loan(800, 800), other()])];
    expect(found(days)).toEqual([`${WED} missing-position 800 0`]);
  });

  test('a new loan with no report is missing even on the first day', () => {
    const days = [day(WED, [loan(100, 100, { cusip: AET })], { trades: [trade(400)] })];
    expect(found(days)).toEqual([`${WED} missing-position 400 0`]);
  });

  test('an excess return taken from the default account is shown as cancelling out', () => {
    const [customer, firm] = breaks([
      day(TUE, [loan(600, 600), loan(5000, 5000, { accountType: 'F' })]),
      day(WED, [loan(5000, 4600, { accountType: 'F' })], { trades: [trade(-1000)] }),
    ]);
    expect(customer).toMatchObject({ kind: 'quantity', expected: '-400', actual: '0', offsetBy: [firm.key] });
    expect(firm).toMatchObject({ kind: 'quantity', expected: '5000', actual: '4600', offsetBy: [customer.key] });
    expect(firm.message).toMatch(/offset in account C.*default account/);
  });

  test('only the accounts that cancel out say so', () => {
    const positions = [loan(500, 600), loan(500, 400, { accountType: 'F' }), loan(500, 530, { accountType: 'M' })];
    const days = [day(WED, positions, { adjustments: [] })];
    expect(breaks(days).map(({ offsetBy }) => offsetBy?.length)).toEqual([1, 1, undefined]);
  });
});

describe('values and marks', () => {
  test('a wrong start or end value is one break', () => {
    expect(found([day(WED, [loan(100, 100, { startValue: '990' })])])).toEqual([`${WED} contract-value 1000 990`]);
    const carried = loan(100, 100, { endValue: '1250', mark: '250' });
    expect(found([day(WED, [carried]), day(FRI, [loan(100, 100)])])).toEqual([`${WED} contract-value 1000 1250`]);
  });

  test("the mark is net of the day's trades", () => {
    const days = (mark) => [day(WED, [loan(100, 300, { price: 11, mark })], { trades: [trade(200)] })];
    expect(found(days('300'))).toEqual([]);
    expect(found(days('2300'))).toEqual([`${WED} mark 300 2300`]);
    expect(found(days('2300'), { markFormula: 'change-in-value' })).toEqual([]);
  });

  test('a cent is tolerated, to the last digit, unless the firm says otherwise', () => {
    const days = (mark) => [day(WED, [loan(900_000_000, 900_000_000, { prior: 90_000, price: 90_000, mark })])];
    expect(found(days('0.01'))).toEqual([]);
    expect(found(days('-0.010001'))).toEqual([`${WED} mark 0 -0.010001`]);
    expect(found(days('0.01'), { tolerance: '0' })).toEqual([`${WED} mark 0 0.01`]);
    expect(found(days('5'), { tolerance: 5 })).toEqual([]);
  });

  test("a loan's mark must have the right sign; a borrow's only once the firm has confirmed it", () => {
    expect(found([day(WED, [loan(100, 100, { price: 11, mark: '-100' })])])).toEqual([`${WED} mark 100 -100`]);
    const days = [day(WED, [borrow(100, 100, { price: 11, startValue: '-1000', endValue: '-1100', mark: '-100' })])];
    expect(found(days)).toEqual([]);
    expect(found(days, { borrowSign: 'opposite' })).toEqual([]);
    expect(breaks(days, { borrowSign: 'same' }).map(({ measure }) => measure)).toEqual([
      'end-value',
      'start-value',
      'mark',
    ]);
  });

  test('a prior price that is not the last mark is a carry-over of value', () => {
    const days = [day(TUE, [loan(100, 100)]), day(WED, [loan(100, 100, { prior: 12, price: 12 })])];
    expect(found(days)).toEqual([`${WED} carry-over 1000 1200`]);
  });
});

describe('messages', () => {
  test('a reclaim of a trade that never came is one orphan, even with the firm on both sides', () => {
    const reclaim = reclaimOf(trade(100));
    const days = [day(WED, undefined, { trades: [reclaim, { ...reclaim, direction: 'borrow', accountType: 'F' }] })];
    expect(breaks(days)).toMatchObject([{ kind: 'orphan-reclaim', tradeId: reclaim.tradeId, cusip: IBM }]);
  });

  test('the end-of-day count must be the number of trades received', () => {
    const days = [day(WED, undefined, { trades: [trade(100)], messageCount: { sent: 2, received: 1 } })];
    expect(found(days)).toEqual([`${WED} message-count 2 1`]);
  });
});

describe('prices and eligibility', () => {
  const days = (price, close) => [day(WED, [loan(100, 100, { price })], { closes: new Map([[IBM, close]]) })];

  test.each([
    ['161.37', '102', '1', 165],
    ['161.37', '102', '0.25', 164.75],
    ['161.37', '100', '0.5', 161.5],
    ['50', '102', '1', 51],
  ])('a close of %s at %s per cent, rounded up to %s, is %d', (close, percent, step, price) => {
    const options = { marking: { 549: { percent, step }, '*': { percent: '150', step: '7' } } };
    expect(found(days(price, close), options)).toEqual([]);
    expect(found(days(price + 1, close), options)).toEqual([`${WED} price ${price} ${price + 1}`]);
  });

  test('prices are checked only for a counterparty with an election', () => {
    const election = { percent: '100', step: '1' };
    expect(found(days(99, '10'), { marking: { '0164': election } })).toEqual([]);
    expect(found(days(99, '10'), { marking: { '*': election } })).toEqual([`${WED} price 10 99`]);
  });

  test('a position in a security that is not on the list is ineligible', () => {
    expect(found([day(WED, [loan(100, 100)], { eligible: new Set([AET]) })])).toEqual([`${WED} ineligible 0 100`]);
  });
});

describe("the firm's books", () => {
  const against = (...books) => found([day(WED, [loan(1000, 1000)], { books })]);

  test('contracts add up to their position', () =>
    expect(against(booked(400, { value: '4000' }), booked(600, { value: '6000' }))).toEqual([]));
  test('another quantity is a break', () => expect(against(booked(900))).toEqual([`${WED} books 900 1000`]));
  test('another value is a break', () =>
    expect(against(booked(1000, { value: '10100' }))).toEqual([`${WED} books 10100 10000`]));
  test('a position missing on either side is a break', () =>
    expect(against(booked(50, { cusip: AET }))).toEqual([`${WED} books 50 0`, `${WED} books 0 1000`]));
});
