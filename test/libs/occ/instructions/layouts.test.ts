import { expect, it } from 'vitest';
import { checkInstruction, writeBatch, writeMessage } from '#libs/occ/instructions';
import { canonical, readAll, sample } from '../../../support/instructions.js';

const withCustomer = (customerAccount) => ({
  account: { member: '311', type: 'M', subAccount: 'DSK', customerAccount },
});

it.each([
  ['trade-update', { giveUpMember: '722' }, '1 38 14 24'],
  ['allocation', { executingBroker: 'BRK' }, '1 38 2 24 18 24'],
])("writes the parties of the %s in the layout's order, and leaves its JSON in its own", (type, more, roles) => {
  const instruction = canonical(sample(type, { ...withCustomer('C1'), ...more }));
  expect(
    writeMessage(instruction)
      .match(/(?<= R=")\d+/g)
      .join(' '),
  ).toBe(roles);
  expect(Object.keys(instruction.account)).toEqual(['member', 'type', 'subAccount', 'customerAccount']);
});

it.each([
  ['trade-update', withCustomer('x'.repeat(11)), 'warning longer-than-usual'],
  ['allocation', withCustomer('x'.repeat(11)), 'warning longer-than-usual'],
  ['allocation', { contraAccount: withCustomer('x'.repeat(11)).account }, 'error too-long'],
  ['allocation-response', withCustomer('x'.repeat(6)), 'warning longer-than-usual'],
  ['allocation-response', withCustomer('x'.repeat(11)), 'error too-long'],
  ['allocation', { fee: '-1' }, 'error invalid-value'],
  ['allocation', { tradeDate: '2026-12-19' }, 'warning doubtful-trade-date'],
  ['allocation', { tradeDate: '2016-12-19' }, 'warning doubtful-trade-date'],
  ['trade-update', { tradeDate: '2026-12-18' }, 'warning not-top-day'],
  ['exercise', { instrument: 'QRS   690409P00017500' }, 'warning distant-contract-date'],
  ['exercise', { instrument: { ...sample('exercise').instrument, strike: '00007500' } }, 'warning doubtful-strike'],
])('the %s with %j has the %s', (type, changes, finding) => {
  const { findings } = checkInstruction(sample(type, changes));
  expect(findings.map(({ severity, code }) => `${severity} ${code}`)).toEqual([finding]);
});

it.each([
  ['-0.250', '-0.25'],
  [-3, '-3'],
  ['-0.0', '0'],
])('carries a residual of %j through FIXML as %s', async (residual, written) => {
  const { verdicts } = await readAll(writeBatch([canonical(sample('allocation', { residual }))]));
  expect(verdicts).toMatchObject([{ instruction: { residual: written }, findings: [] }]);
});
