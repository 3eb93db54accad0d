import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { clearpost } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';

const DAY = '2026-12-21';
const instrument = { symbol: 'XYZ', kind: 'call', contractDate: DAY, strike: '50' };
const account = { member: '00123', type: 'C' };

function validate(positions, instructions) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'positions.json'), JSON.stringify(positions));
  writeFileSync(join(folder, 'prices.csv'), 'symbol,close\nXYZ,75\n');
  const tables = ['--positions', join(folder, 'positions.json'), '--prices', join(folder, 'prices.csv')];
  return clearpost(['validate', '-', '--json', '--business-date', DAY, ...tables], {
    input: JSON.stringify(instructions),
  });
}

test('validate holds a file to positions and prices', async () => {
  const abandon = { type: 'do-not-exercise', account, instrument, quantity: 400 };
  const others = [
    { ...account, type: 'F' },
    { ...account, member: '00456' },
  ].map((other) => ({ ...abandon, account: other, instrument: { ...instrument, symbol: 'ABC' } }));
  const { code, stdout } = await validate([{ account, instrument, long: 40 }], [abandon, ...others]);
  expect([code, JSON.parse(stdout).findings]).toMatchObject([
    0,
    [
      { code: 'exceeds-position' },
      { code: 'gives-up-value', message: expect.stringContaining('$100,000') },
      { code: 'no-position' },
      { code: 'member-not-in-table' },
    ],
  ]);
});

test('validate checks nothing against a table that has an error', async () => {
  const { code, stdout, stderr } = await validate([{ account, instrument, long: -1 }], []);
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(/position-not-valid[^]*nothing was checked/)]);
});
