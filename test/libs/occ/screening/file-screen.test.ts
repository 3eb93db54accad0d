import { describe, expect, it } from 'vitest';
import { FileScreen } from '#libs/occ/screening';
import { clearpost } from '../../../support/command.js';

const EXPIRY = '2027-01-15';
const on = (type, more = {}) => ({
  type,
  businessDate: EXPIRY,
  account: { member: '00311', type: 'C' },
  instrument: { symbol: 'QRS', kind: 'put', contractDate: EXPIRY, strike: '20' },
  quantity: 7,
  ...more,
});
const early = (more = {}) => on('exercise', { businessDate: '2027-01-14', ...more });

function screened(instructions, options = {}) {
  const screen = new FileScreen(options);
  return instructions.flatMap((instruction, at) => screen.admit(instruction, { row: at + 2 }));
}

describe('a file on its own', () => {
  const [DNED, EED] = ['do-not-exercise', 'expiring-exercise'];

  it.each([
    [[], [early(), early({ quantity: 8 }), on(DNED)]],
    [['exercise-on-expiry'], [on('exercise')]],
    [['not-expiring'], [on(EED, { businessDate: '2027-01-14' })]],
    [['closed-date'], [early({ businessDate: '2027-01-01' }), early({ businessDate: '2027-01-01', quantity: 1 })]],
    [['likely-duplicate'], [early({ reference: 'A' }), early({ reference: 'B' })]],
    [['contrary-declarations'], [on(DNED), on(EED)]],
    [['repeated-declaration'], [on(DNED), on(DNED, { quantity: 2 })]],
    [['repeated-allocation-id'], [1, 2].map((quantity) => on('allocation', { allocationId: '9', quantity }))],
    [['repeated-response'], [1, 2].map((quantity) => on('allocation-response', { allocationId: '9', quantity }))],
  ])('shows %j', (codes, instructions) => {
    expect(screened(instructions)).toMatchObject(codes.map((code) => ({ code, severity: 'warning' })));
  });

  it('follows the settings that it is given', () => {
    const found = screened([on(EED), on(EED, { quantity: 2 })], { members: ['00311'], secondDeclaration: 'adds' });
    expect(found).toMatchObject([
      { row: 3, message: expect.stringMatching(/row 2 of this file.*9 will be exercised/) },
    ]);
  });

  it('is screened by the command, even without a business date', async () => {
    const input = `Type,Member,Account type,OSI,Qty\n${'exercise,131,C,QRS270115P00020000,7\n'.repeat(2)}`;
    const { code, stdout } = await clearpost(['validate', '-', '--json', '--members', '311'], { input });
    expect([code, JSON.parse(stdout).findings.map(({ code, row }) => `${row} ${code}`)]).toEqual([
      0,
      ['2 no-business-date', '2 unknown-member', '3 unknown-member', '3 likely-duplicate'],
    ]);
  });
});
