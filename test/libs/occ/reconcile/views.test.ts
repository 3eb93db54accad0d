import { expect, test } from 'vitest';
import { intradayPositions, markTotals, rollForward } from '#libs/occ/reconcile';
import { adjustment, AET, borrow, day, FRI, IBM, loan, MEMBER, reclaimOf, trade, TUE, WED } from './ledger.js';

test('a roll-forward names each message, and shows what none explains', () => {
  const [split, lent, returned] = [adjustment(1000, 2000), trade(300), trade(-500)];
  const reclaim = reclaimOf(lent);
  const [last, now] = [loan(1000, 1000), loan(2000, 1450)];
  const window = {
    earlier: day(TUE, [loan(1000, 1000)]),
    previous: day(WED, [last], { adjustments: [split] }),
    day: day(FRI, [now], { trades: [reclaim, returned, lent, trade(7, { cusip: AET })] }),
  };
  const steps = rollForward(window, now, 'loan', MEMBER);
  expect(
    steps.map(({ step, change, quantity, sources: [source] }) => [
      step,
      change,
      quantity,
      source.businessDate,
      source.reportId,
    ]),
  ).toEqual([
    ['previous-end', 0, 1000, WED, last.reportId],
    ['adjustment', 1000, 2000, WED, split.reportId],
    ['start', 0, 2000, FRI, now.reportId],
    ['new-loan', 300, 2300, FRI, lent.reportId],
    ['return', -500, 1800, FRI, returned.reportId],
    ['reclaim', -300, 1500, FRI, reclaim.reportId],
    ['end', -50, 1450, FRI, now.reportId],
  ]);
});

test('a roll-forward on a provisional day runs to the last trade, and keeps the parent of a spin-off', () => {
  const held = loan(1000, 1000);
  const window = {
    earlier: day(TUE, [held]),
    previous: day(WED, [held], { adjustments: [adjustment(1000, 250, { newCusip: AET })] }),
    day: day(FRI, undefined, { trades: [trade(300)] }),
  };
  expect(rollForward(window, held, 'loan', MEMBER).at(-1)).toMatchObject({ step: 'new-loan', quantity: 1300 });
});

test('intraday positions take in the adjustments that the last report does not show yet, and only those', () => {
  const now = (shares, change) => {
    const last = {
      previous: day(TUE, [loan(1000, 1000)]),
      day: day(WED, [loan(shares, shares)], { adjustments: [change] }),
    };
    const positions = intradayPositions(last, [day(FRI, undefined, { trades: [trade(-100)] })], MEMBER);
    return Object.fromEntries(positions.map(({ cusip, quantity }) => [cusip, quantity]));
  };
  expect(now(1000, adjustment(1000, 2000))).toEqual({ [IBM]: 1900 });
  expect(now(2000, adjustment(1000, 2000))).toEqual({ [IBM]: 1900 });
  expect(now(1000, adjustment(1000, 250, { newCusip: AET }))).toEqual({ [IBM]: 900, [AET]: 250 });
});

test.each(['200', '-200'])(
  "the member collects on loans and pays on borrows when prices rise, with a borrow's mark of %s",
  (mark) => {
    const positions = [
      loan(500, 500, { price: 11 }),
      borrow(200, 200, { price: 11, cusip: AET, mark }),
      loan(100, 100, { price: 9.5, accountType: 'F' }),
    ];
    const reported = `${500 + Number(mark)}`;
    expect(markTotals(day(WED, positions), MEMBER)).toEqual([
      {
        account: { ...MEMBER, type: 'C' },
        counterparty: '0549',
        positions: 2,
        loanValue: '5500',
        borrowValue: '2200',
        reported,
        loans: '500',
        borrows: '200',
        net: '300',
      },
      {
        account: { ...MEMBER, type: 'F' },
        counterparty: '0549',
        positions: 1,
        loanValue: '950',
        borrowValue: '0',
        reported: '-50',
        loans: '-50',
        borrows: '0',
        net: '-50',
      },
    ]);
  },
);
