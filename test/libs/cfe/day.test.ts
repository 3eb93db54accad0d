import { describe, expect, test } from 'vitest';
import { planAllocations, proposeAllocations } from '#libs/cfe';
import { checkInstruction } from '#libs/occ/instructions';
import { sampleDay, sampleSymbols, writeCapture, writeDropCopy } from '#simulator/cfe/index';
import { firmWithSimulator } from '../../simulator/firm.js';
import { clearpost } from '../../support/command.js';
import { fillsOf, future, read, TRADE_DATE } from './reading.js';

const day = sampleDay(TRADE_DATE);
const symbols = sampleSymbols(TRADE_DATE);
const [north, south] = [
  { member: '00456', type: 'C' },
  { member: '00789', type: 'F' },
];
const rules = [
  {
    name: 'Alpha',
    account: 'ALPHA-*',
    method: 'average-price',
    receivers: [
      { account: north, share: 2 },
      { account: south, share: 1 },
    ],
  },
  { name: 'Beta', account: 'BETA-2', receivers: [{ account: south, share: 1 }] },
];

function allocate(fills) {
  const free = fills.map((fill) => ({ fill, free: fill.quantity }));
  return proposeAllocations(free, rules).map((proposal, number) =>
    planAllocations(
      { ...proposal, businessDate: TRADE_DATE, account: { member: '00123' } },
      (index) => `A${number}-${index}`,
    ),
  );
}

const instructionsOf = (fills) => allocate(fills).flatMap((plan) => plan.allocations.map((each) => each.instruction));

describe('a day with a spread, a TAS restatement, a resend, a bust, a correction and a CMTA order', () => {
  test('leaves each fill as it clears', async () => {
    const fills = await fillsOf([writeDropCopy(day)]);
    expect(fills.map((fill) => [fill.execId, fill.status, fill.side, fill.quantity, fill.price, fill.cmta])).toEqual([
      ['A1234B567', 'ready', 'buy', 10, '18.25', undefined],
      ['A1234B568', 'ready', 'buy', 5, '18.3', undefined],
      ['A1234B569', 'spread-parent', 'buy', 4, '-0.35', undefined],
      ['A1234B56A', 'ready', 'sell', 4, '18.4', undefined],
      ['A1234B56B', 'ready', 'buy', 4, '18.05', undefined],
      ['A1234B56C', 'ready', 'sell', 7, '18.4361', undefined],
      ['A1234B56D', 'busted', 'buy', 20, '21.5', undefined],
      ['A1234B56E', 'ready', 'sell', 3, '18', undefined],
      ['A1234B56F', 'ready', 'buy', 2, '18.1', '00792'],
    ]);
  });

  test('gives exactly the right allocations', async () => {
    const [january, february] = [future('2027-01-20'), future('2027-02-17')];
    const from = (customerAccount) => ({ member: '00123', type: 'C', customerAccount });
    const every = {
      type: 'allocation',
      businessDate: TRADE_DATE,
      tradeDate: TRADE_DATE,
      tradeType: 'regular',
      positionEffect: 'open',
      executingBroker: 'CLPT',
      spreadLeg: false,
    };
    const alpha = { ...every, account: from('ALPHA-FUND'), instrument: january, averagePriced: true };
    const bought = { ...alpha, side: 'buy', price: '18.2667' };
    const tas = { ...alpha, side: 'sell', price: '18.4361', tradeId: 'A1234B56C', orderId: 'ORD-6' };
    const beta = { ...every, account: from('BETA-2'), contraAccount: south, averagePriced: false };
    const leg = { ...beta, orderId: 'ORD-3', quantity: 4, spreadLeg: true, spreadId: 'A1234B569' };

    const fills = await fillsOf([writeDropCopy(day)]);
    const instructions = instructionsOf(fills);
    expect(instructions).toEqual([
      { ...bought, allocationId: 'A0-0', tradeId: 'A1234B567', orderId: 'ORD-1', quantity: 10, contraAccount: north },
      { ...bought, allocationId: 'A0-1', tradeId: 'A1234B568', orderId: 'ORD-2', quantity: 5, contraAccount: south },
      { ...tas, allocationId: 'A1-0', quantity: 5, contraAccount: north },
      { ...tas, allocationId: 'A1-1', quantity: 2, contraAccount: south },
      { ...leg, allocationId: 'A2-0', tradeId: 'A1234B56A', instrument: january, side: 'sell', price: '18.4' },
      { ...leg, allocationId: 'A3-0', tradeId: 'A1234B56B', instrument: february, side: 'buy', price: '18.05' },
      {
        ...beta,
        allocationId: 'A4-0',
        tradeId: 'A1234B56E',
        orderId: 'ORD-8',
        instrument: february,
        side: 'sell',
        quantity: 3,
        price: '18',
      },
    ]);
    expect(allocate(fills)[0].average).toMatchObject({ value: '274', quantity: 15, residual: '-0.0005' });
    for (const instruction of instructions)
      expect(checkInstruction(instruction)).toMatchObject({ instruction, findings: [] });
  });

  test.each([
    ['a BOE capture', [writeCapture(day)]],
    [
      'a log with bars, time stamps and .B or .S',
      [writeDropCopy(day, { bars: true, stamps: true, uniqueWashIds: true })],
    ],
    ['a log and a capture together', [writeCapture(day), writeDropCopy(day, { uniqueWashIds: true })]],
  ])('gives the same ones from %s', async (_, files) => {
    for (const file of files) expect((await read(file)).findings).toEqual([]);
    expect(instructionsOf(await fillsOf(files, { symbols }))).toEqual(
      instructionsOf(await fillsOf([writeDropCopy(day)])),
    );
  });

  test('builds into a batch that gives OCC the ids of each trade', async () => {
    const input = JSON.stringify(instructionsOf(await fillsOf([writeDropCopy(day)])));
    const { stdout, stderr } = await clearpost(['build', '-'], { input });
    const leg = stdout.split('\n').find((line) => line.includes('TrdID="A1234B56A"'));
    for (const part of ['ID2="A1234B569"', 'MLegRptTyp="2"', 'ClOrdID="ORD-3"', 'ID="CLPT"'])
      expect(leg).toContain(part);
    expect(stdout).toContain('TotMsg="7"');
    expect(stderr).not.toMatch(/warning|error/);
  });

  test('is accepted by the simulator', async () => {
    const { submit } = await firmWithSimulator();
    const instructions = instructionsOf(await fillsOf([writeDropCopy(day)]));
    expect(await submit(...instructions)).toEqual(Array(7).fill('accepted'));
  });

  test('as a capture with no symbol table, says which mapped ids it needs', async () => {
    const unresolved = (await fillsOf([writeCapture(day)])).filter((fill) => fill.status === 'unresolved');
    expect(unresolved.map((fill) => [fill.execId, /"(\w+)"/.exec(fill.findings[0].message)[1]])).toEqual([
      ['A1234B56A', '0003lR'],
      ['A1234B56B', '0003lS'],
      ['A1234B56C', '0003lR'],
    ]);
  });
});

describe.each([
  ['FIX', writeDropCopy],
  ['BOE', writeCapture],
])('an option on a future, from %s', (_, write) => {
  const contract = { symbolId: '000Opt', product: 'UX', maturityDate: '2027-01-08', description: 'UX1A/F7 C2000' };
  const trade = {
    ...day.trades[1],
    contract,
    price: '1.05',
    cmta: 5,
    corrections: [{ time: '2026-12-21T15:00:00Z', price: '1.1' }],
  };
  const file = write({ ...day, trades: [trade] });
  const instrument = { symbol: 'UX1A', kind: 'call', contractDate: '2027-01-20', strike: '20' };

  test('is never taken for a future', async () => {
    const [fill] = await fillsOf([file]);
    expect(fill).toMatchObject({ status: 'unresolved', instrument: undefined });
    expect(fill.findings[0].message).toContain('Add "UX1A/F7 C2000" to the symbol table');
  });

  test.each(['000Opt', 'UX1A/F7 C2000'])('takes its series from the table entry %s', async (key) => {
    expect(await fillsOf([file], { symbols: { [key]: instrument } })).toMatchObject([
      {
        status: 'ready',
        instrument,
        price: '1.1',
        quantity: 5,
        account: 'ALPHA-FUND-00017',
        accountType: 'C',
        positionEffect: 'open',
        cmta: '00005',
      },
    ]);
  });
});
