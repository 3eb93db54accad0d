import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { identify } from '#libs/occ/dds';
import { account, businessDate, firmWithSimulator, future, sample } from './firm.js';

const OK = 'accepted';
const EVE = '2026-12-18';
const series = (strike, changes = {}) => ({
  symbol: 'XYZ',
  kind: 'call' as const,
  contractDate: businessDate,
  strike: String(strike),
  ...changes,
});
const held = (instrument, long = 30, short = 0) => ({ account, instrument, long, short });
const instruction = (type) => (quantity) => (instrument) =>
  sample(type, { instrument, ...(quantity === 'all' ? { all: true, quantity: undefined } : { quantity }) });
const [dned, eed, notice] = ['do-not-exercise', 'expiring-exercise', 'exercise'].map(instruction);

async function desk(setup, switches = {}) {
  const firm = await firmWithSimulator({ openingPosition: 0, ...switches });
  firm.simulator.setUp({ prices: [{ symbol: 'XYZ', close: '50' }], ...setup });
  async function records(type) {
    const entries = await firm.fetched();
    expect(entries.flatMap(({ warnings }) => warnings)).toEqual([]);
    return entries.map(({ record }) => record).filter((record) => record.type === type);
  }
  return { ...firm, records };
}

describe('what is exercised of 30 held, at a close of 50', () => {
  const [IN, OUT] = [series(40), series(60)];
  // The series, its declarations, and the outcome where a second replaces and where it adds.
  const CASES = [
    [series('49.99'), [], 30, 30],
    [series('49.995'), [], 0, 0],
    [series(50), [], 0, 0],
    [series('50.01', { kind: 'put' }), [], 30, 30],
    [series(40, { kind: 'put' }), [], 0, 0],
    [IN, [dned(10)], 20, 20],
    [IN, [dned('all')], 0, 0],
    [OUT, [dned(10)], 0, 0],
    [IN, [eed(10)], 10, 10],
    [IN, [eed(0)], 0, 0],
    [OUT, [eed(10)], 10, 10],
    [OUT, [eed('all')], 30, 30],
    [IN, [dned(31)], 30, 30],
    [OUT, [eed(20), notice(25)], 5, 5],
    [IN, [dned(20), notice(25)], 0, 0],
    [IN, [dned(10), dned(5)], 25, 15],
    [OUT, [eed(20), eed(15)], 15, 30],
    [IN, [dned(20), eed(5)], 5, 15],
    [OUT, [eed(10), dned(5)], 10, 10],
  ] as const;

  test.each(['replaces', 'adds'])('where a second declaration %s', async (secondDeclaration) => {
    const accountOf = (index) => ({ ...account, subAccount: `A${index}` });
    const positions = CASES.map(([instrument], index) => ({ ...held(instrument), account: accountOf(index) }));
    const { simulator, submit } = await desk({ positions }, { secondDeclaration });
    await submit(
      ...CASES.flatMap(([instrument, sent], index) =>
        sent.map((make) => ({ ...make(instrument), account: accountOf(index) })),
      ),
    );
    expect(simulator.expire({ businessDate }).map(({ exercised }) => exercised)).toEqual(
      CASES.map(([, , replaced, added]) => (secondDeclaration === 'adds' ? added : replaced)),
    );
  });
});

test('an adjusted or cash-settled contract goes by its deliverable, which is published', async () => {
  const deliverable = [{ symbol: 'XYZ', quantity: 150 }, { cash: '12.5' }];
  const { simulator, records } = await desk({
    products: [
      { symbol: 'XYZ1', deliverable },
      { symbol: 'IDXW', underlying: 'IDX', style: 'european', settlement: 'cash', settlesOnOpen: true },
    ],
    positions: [series(75, { symbol: 'XYZ1' }), series(4000, { symbol: 'IDXW' })].map((each) => held(each)),
    publish: [{ businessDate, reports: ['products'] }],
  });
  expect(await records('product')).toMatchObject([
    { symbol: 'XYZ1', isStandard: false, style: 'american', deliverable: [{ quantity: '150' }, { cash: '12.5' }] },
    { isStandard: true, style: 'european', settlement: 'cash', settlesOnOpen: true, deliverable: [{ symbol: 'IDX' }] },
  ]);

  expect(() => simulator.expire({ businessDate })).toThrow('Options on IDXW cannot expire without a price for IDX');
  simulator.setUp({ prices: [{ symbol: 'IDX', close: 3999 }] });
  expect(simulator.expire({ businessDate })).toMatchObject([
    { underlyingPrice: '75.125', inTheMoneyBy: '0.125', exercised: 30 },
    { underlyingPrice: '3999', inTheMoneyBy: '-1', exercised: 0 },
  ]);
});

test('a report put out again for a date corrects the first, and the next day starts from it', async () => {
  const { simulator, records } = await desk({
    positions: [held(series(40), 30, 2), held(future, 5)],
    publish: [{ businessDate: EVE }],
  });
  simulator.setUp({
    positions: [held(series(40), 35, 2), held(future, 0)],
    prices: [
      { symbol: 'ABC', close: 7 },
      { symbol: 'XYZ', close: '49.5' },
    ],
  });
  simulator.publish({ businessDate: EVE, symbols: ['XYZ'] });
  expect(simulator.publish({ businessDate, reports: ['positions'] })).toEqual([
    'simulator-options-000003-positions-2026-12-21.xml',
  ]);

  const [positions, prices] = [await records('position'), await records('security-price')];
  expect(positions).toMatchObject([
    { businessDate: EVE, account, instrument: series(40), long: 30, short: 2 },
    { instrument: future, long: 5 },
    { reportId: positions[0].reportId, long: 35 },
    { reportId: positions[1].reportId, long: 0 },
    { businessDate, startOfDay: { long: 35, short: 2 }, long: 35 },
  ]);
  expect(prices).toMatchObject([
    { security: { symbol: 'XYZ' }, closingPrice: '50', priceDate: EVE },
    { reportId: prices[0].reportId, closingPrice: '49.5' },
  ]);
});

test('expiry reports exercises, assignments and closing positions, once, and across a restart', async () => {
  const later = series(40, { contractDate: '2027-01-15' });
  const before = await desk({
    positions: [held(series(40), 30, 4), held(series(45), 0, 9), held(series(60), 3, 6), held(series(70), 0, 1)].concat(
      held(later),
    ),
    assignments: [
      { account, instrument: series(45), quantity: 0 },
      { account, instrument: series(60), quantity: 2 },
    ],
  });
  await before.submit(notice(3)(series(40)), notice(3)(series(40)), dned(4)(series(40)), notice(7)(later));
  await before.simulator.stop();

  const { root, reports, staging } = before.simulator.folders;
  const { simulator, record, records } = await desk({}, { folder: root });
  const expired = simulator.expire({ businessDate });
  expect(expired).toMatchObject([
    { account, instrument: series(40), long: 24, exercised: 20, assigned: 4, declarations: [{ quantity: 4 }] },
    { instrument: series(45), short: 9, assigned: 0 },
    { instrument: series(60), exercised: 0, assigned: 2 },
    { instrument: series(70), assigned: 0 },
  ]);
  expect(record.expiries).toMatchObject([{ businessDate, positions: expired }]);

  const answers = await records('position-maintenance-report');
  const cleared = answers.filter(({ codes }) => codes.Stat === '3' && codes.TxnTyp === '1');
  expect(cleared.map(({ quantities }) => quantities)).toEqual([3, 3, 7, 20].map((long) => [{ type: 'EX', long }]));
  expect(new Set(answers.map((answer) => identify(answer).key)).size).toBe(8);
  expect(await records('assignment')).toMatchObject([
    { account, instrument: series(40), quantity: 4, underlyingPrice: '50' },
    { instrument: series(60), quantity: 2 },
  ]);
  expect(await records('position')).toMatchObject([
    { long: 0, short: 0, exercised: 26, assigned: 4 },
    { long: 0, short: 0 },
    { long: 0, short: 0, assigned: 2 },
    { long: 0, short: 0 },
    { instrument: later, long: 23, exercised: 7 },
  ]);

  // As a kill between the record and the move would leave it.
  await simulator.stop();
  const name = record.expiries[0].files[0];
  renameSync(join(reports, name), join(staging, name));
  const after = await firmWithSimulator({ folder: root });
  await after.simulator.settle();
  expect(readdirSync(reports)).toContain(name);
  expect(() => after.simulator.expire({ businessDate })).toThrow('has been run already');
});

test('it rejects early exercise of a European series, and a declaration that it was told to', async () => {
  const [today, later] = [series(40), series(40, { contractDate: '2027-01-15' })];
  const { simulator, submit } = await desk({
    products: [{ symbol: 'XYZ', style: 'european' }],
    positions: [held(today), held(later)],
    rejections: [{ account, instrument: today, reason: 'Too late' }],
  });
  expect(await submit(notice(1)(later), notice(1)(today), dned(20)(today), dned(9)(today))).toEqual([
    'A European option cannot be exercised before it expires',
    OK,
    'Too late',
    OK,
  ]);
  expect(simulator.expire({ businessDate })).toMatchObject([{ declarations: [{ quantity: 9 }], exercised: 20 }]);
});
