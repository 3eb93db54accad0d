import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { planExpiry } from '#libs/occ/expiry';
import { clearpost } from '../../../support/command.js';
import { scratchFile, scratchFolder } from '../../../support/scratch.js';

const EXAMPLE = fileURLToPath(new URL('../../../../examples/expiring-positions.csv', import.meta.url));
const POSITION = {
  member: '123',
  accountType: 'C',
  symbol: 'XYZ',
  kind: 'call',
  expiry: '2027-01-15',
  strike: '30',
  long: '100',
  close: '31',
  wanted: '',
  multiplier: '',
};

const file = (...changes) =>
  [Object.keys(POSITION), ...changes.map((change) => Object.values({ ...POSITION, ...change }))].join('\n');
const plan = (change, options = {}) => planExpiry([Buffer.from(file(...[change].flat()))], options);

describe('the plan for 100 long contracts at a strike of 30', () => {
  const [DNED, EED] = ['do-not-exercise', 'expiring-exercise'];

  it.each([
    ['leaves a call one cent in the money to OCC', { close: '30.01' }, 100, undefined, '0', '0'],
    [
      'leaves a put one cent in the money to OCC',
      { kind: 'put', close: '29.99', wanted: 'all' },
      100,
      undefined,
      '0',
      '0',
    ],
    ['shows what lapses below the threshold', { close: '30.009' }, 0, undefined, '90', '0'],
    ['declares what is not to be exercised', { close: '30.1', wanted: '30' }, 100, [DNED, 70], '700', '0'],
    ['declares the whole position if none is wanted', { wanted: 'None' }, 100, [DNED, 100], '10000', '0'],
    ['declares what is to be exercised at the money', { close: '30', wanted: '30' }, 0, [EED, 30], '0', '0'],
    [
      'shows the loss on exercising out of the money',
      { kind: 'put', close: '30.07', wanted: 'ALL' },
      0,
      [EED, 100],
      '0',
      '700',
    ],
    ['never sends a DNED out of the money', { close: '29', wanted: '0' }, 0, undefined, '0', '0'],
    [
      "uses an adjusted contract's multiplier",
      { close: '30.3', wanted: '99', multiplier: '33.3' },
      100,
      [DNED, 1],
      '9.99',
      '0',
    ],
  ])('%s', async (_, change, automatic, declared, valueGivenUp, lossTaken) => {
    const { positions, findings } = await plan(change);
    const declaration = declared ? { type: declared[0], quantity: declared[1], businessDate: '2027-01-15' } : null;
    expect(positions).toMatchObject([{ automatic, declaration, valueGivenUp, lossTaken, row: 2 }]);
    expect(findings).toEqual([]);
  });

  it('follows another threshold and multiplier', async () => {
    const { positions } = await plan({ close: '30.04', wanted: '60' }, { threshold: '0.05', multiplier: '10' });
    expect(positions).toMatchObject([{ automatic: 0, declaration: { type: EED, quantity: 60 }, valueGivenUp: '16' }]);
  });

  it('always makes OCC exercise what is wanted', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom('call', 'put'),
        fc.integer({ min: -3, max: 3 }),
        fc.nat(100),
        async (kind, cents, wanted) => {
          const [{ declaration }] = (await plan({ kind, close: (30 + cents / 100).toFixed(2), wanted })).positions;
          const inTheMoney = kind === 'call' ? cents > 0 : cents < 0;
          if (declaration?.type === DNED) expect([inTheMoney, 100 - declaration.quantity]).toEqual([true, wanted]);
          else expect(declaration?.quantity ?? (inTheMoney ? 100 : 0)).toBe(wanted);
        },
      ),
    ));

  it.each(['29', '31'])(
    'declares what is wanted of an adjusted contract, whatever a close of %s suggests',
    async (close) => {
      const rows = ['none', '30', 'all', ''].map((wanted, at) => ({ symbol: `XYZ${at + 1}`, close, wanted }));
      const { positions, totals } = await plan([...rows, { symbol: '2XYZ', close }]);
      expect(positions.map(({ declaration: it }) => it && [it.type, it.quantity])).toEqual([
        [DNED, 100],
        [EED, 30],
        [EED, 100],
        null,
        null,
      ]);
      expect(totals).toEqual({ declarations: 3, valueGivenUp: '0', lossTaken: '0', inDoubt: 4, short: 0 });
    },
  );

  it('declares a series dated on a holiday the day before', async () => {
    expect((await plan({ expiry: '2027-03-26' })).positions[0].businessDate).toBe('2027-03-25');
  });

  it('reads positions from JSON, with an OSI symbol', async () => {
    const position = {
      account: { member: 123, type: 'C' },
      instrument: 'XYZ270115C00030000',
      long: 100,
      close: 31,
      wanted: 40,
    };
    const { positions } = await planExpiry([Buffer.from(JSON.stringify([position]))]);
    expect(positions[0].declaration).toEqual((await plan({ wanted: '40' })).positions[0].declaration);
  });

  it.each([
    [{ wanted: '101' }, 'error', 'exercise-exceeds-position'],
    [{ long: '10000000' }, 'error', 'invalid-position'],
    [{ long: '-5' }, 'warning', 'short-position'],
    [{ long: '(5)', wanted: 'all' }, 'error', 'exercise-exceeds-position'],
    [{ long: '-5', wanted: '5' }, 'error', 'exercise-exceeds-position'],
    [{ close: '1.15' }, 'warning', 'doubtful-close'],
    [{ close: '3100' }, 'warning', 'doubtful-close'],
    [{ symbol: 'XYZ2' }, 'warning', 'adjusted-contract'],
    [{ multiplier: '0' }, 'error', 'invalid-position'],
    [{ close: '' }, 'error', 'empty-cell'],
    [{ expiry: '' }, 'error', 'missing-field'],
    [{ kind: 'future' }, 'error', 'invalid-value'],
    [[{}, { member: '00123', strike: '30.00' }], 'error', 'repeated-position'],
    [[], 'error', 'no-positions'],
    [[{}, { strike: '35', close: '13' }], 'warning', 'doubtful-close'],
    [{ close: '0' }, 'warning', 'doubtful-close'],
  ])('has a finding for %j', async (change, severity, code) => {
    expect(await plan(change)).toMatchObject({ valid: severity === 'warning', findings: [{ severity, code }] });
  });

  it('warns of a series that does not expire on the business date', async () => {
    expect((await plan({}, { businessDate: '2027-01-14' })).findings).toMatchObject([{ code: 'not-expiring' }]);
  });
});

describe('clearpost plan-expiry', () => {
  it.each(['plan.csv', 'plan.xlsx'])('shows the plan and writes %s, which builds', async (name) => {
    const output = join(scratchFolder(), name);
    const { code, stdout } = await clearpost(['plan-expiry', EXAMPLE, '--output', output]);
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/42.5 call +250 +42.51 +0.01 +250 +50 +DNED 200 +200.00/),
    ]);
    expect((await clearpost(['build', output])).stdout).toMatch(/TxnTyp="2".*Long="200".*\n.*TxnTyp="1".*Long="80"/);
  });

  it('never says that nothing is needed of what it cannot judge', async () => {
    const input = file({ symbol: 'XYZ1' }, { close: '0.85' }, { strike: '35', long: '-4' });
    const { code, stdout } = await clearpost(['plan-expiry', '-'], { input });
    expect([code, stdout.trimEnd().split('\n').at(-1)]).toEqual([
      0,
      'Left out: 1 short position. What OCC will do with 2 positions is in doubt: see the warnings.',
    ]);
    expect(stdout).toMatch(/XYZ1 .* not known +not known +not known +in doubt/);
  });

  it('prints JSON', async () => {
    const { totals } = JSON.parse((await clearpost(['plan-expiry', EXAMPLE, '--json'])).stdout);
    expect(totals).toEqual({ declarations: 2, valueGivenUp: '200', lossTaken: '80', inDoubt: 0, short: 0 });
  });

  it('writes no file if a position has an error', async () => {
    const output = join(scratchFolder(), 'plan.csv');
    const input = file({ wanted: '1' }, { strike: 'x' });
    expect([(await clearpost(['plan-expiry', '-', '--output', output], { input })).code, existsSync(output)]).toEqual([
      1,
      false,
    ]);
  });

  it('refuses a threshold of zero, and to overwrite the positions', async () => {
    const positions = scratchFile('positions.csv', file({}));
    expect((await clearpost(['plan-expiry', positions, '--threshold', '0'])).code).toBe(2);
    expect((await clearpost(['plan-expiry', positions, '--output', positions])).code).toBe(2);
    expect(readFileSync(positions, 'utf8')).toBe(file({}));
  });
});
