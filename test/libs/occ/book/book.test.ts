import { hash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { positionKey, readPositionTable, readPriceTable, value } from '#libs/occ/book';
import { positionOf } from '#libs/occ/screening';
import { anyInstructionOf } from '../../../support/instructions.js';

const DAY = '2026-12-21';
const positions = (text, date = undefined) => readPositionTable([Buffer.from(text)], date, DAY);
const prices = (text) => readPriceTable([Buffer.from(text)]);
const faults = ({ findings }) => findings.map(({ code, row }) => `${row} ${code}`);

test('a position has the key that was stored with instructions on it', () => {
  const any = fc.oneof(
    ...['exercise', 'spread', 'account-transfer', 'gross-position-adjustment'].map((type) => anyInstructionOf(type)),
  );
  fc.assert(
    fc.property(any, (instruction: never) => {
      const { account, instrument } = instruction;
      const stored = hash('sha256', JSON.stringify(positionOf(instruction)), 'buffer').readBigInt64BE();
      expect(positionKey(account, instrument)).toBe(String(stored));
    }),
    { seed: 1, numRuns: 40 },
  );
});

describe('a table of positions', () => {
  const HEAD = 'member,account type,symbol,kind,contract date,strike,long,short,business date\n';

  test('has options and futures, and may date itself', async () => {
    const table = await positions(
      `${HEAD}123,C,xyz,call,${DAY},50.00,"1,200",,${DAY}\n123,F,VX,future,2027-01-20,,0,3,\n`,
    );
    expect(table).toMatchObject({ valid: true, businessDate: DAY });
    expect([...table.positions.values()]).toMatchObject([
      { account: { member: '00123' }, instrument: { symbol: 'XYZ', strike: '50' }, long: 1200, short: 0 },
      { instrument: { kind: 'future' }, long: 0, short: 3 },
    ]);
  });

  test('names each row that would make the book wrong', async () => {
    const rows = ['50,1,0,', '50.0,2,0,', '51,,,', '52,1,-1,', '53,1,0,2026-12-22'].map(
      (rest) => `123,C,XYZ,call,${DAY},${rest}\n`,
    );
    expect(faults(await positions(HEAD + rows.join(''), DAY))).toEqual([
      '3 position-given-twice',
      '4 position-not-valid',
      '5 position-not-valid',
      '6 date-differs',
    ]);
    expect((await positions(HEAD)).valid).toBe(false);
  });
});

test('a table of prices has one close above zero for each symbol', async () => {
  expect([...(await prices('Ticker,Closing price\nbrk.b,410.50\nXYZ,5\nXYZ,5.0\n')).closes]).toEqual([
    ['BRKB', '410.5'],
    ['XYZ', '5'],
  ]);
  expect(faults(await prices('symbol,close\nA,0\nB,\nC,1\nC,2\n'))).toEqual([
    '2 price-not-valid',
    '3 empty-cell',
    '5 price-not-valid',
  ]);
});

describe('a contract', () => {
  const valued = (kind, product = undefined, symbol = 'XYZ') =>
    value(
      { symbol, kind, contractDate: DAY, strike: '50' },
      {
        closeOf: (of) => (of === 'XYZ' ? { symbol: of, close: '48.25', date: DAY, source: 'occ' } : undefined),
        productOf: () => product,
      },
    );

  test('delivers 100 shares for the strike, unless it is settled in cash', () => {
    expect(valued('call')).toMatchObject({
      inTheMoneyBy: '-1.75',
      perContract: '-175',
      delivery: { shares: [{ quantity: '100' }], cash: '-5000' },
    });
    expect(valued('put')).toMatchObject({
      perContract: '175',
      delivery: { shares: [{ quantity: '-100' }], cash: '5000' },
    });
    expect(valued('put', { settlement: 'cash', deliverable: [] }).delivery).toMatchObject({ shares: [], cash: '175' });
  });

  test.each([
    ['is adjusted', undefined, 'XYZ1'],
    ['settles on the open', { settlesOnOpen: true, deliverable: [] }, 'XYZ'],
    [
      'delivers something without a price',
      {
        deliverable: [
          { symbol: 'XYZ', quantity: '100' },
          { symbol: 'NEW', quantity: '5' },
        ],
      },
      'XYZ1',
    ],
  ])('has no known value if it %s', (_, product, symbol) => {
    expect(valued('call', product, symbol)).toMatchObject({ inTheMoneyBy: null, unknown: expect.any(String) });
  });
});
