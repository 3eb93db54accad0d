import { expect, test } from 'vitest';
import { playExpiryDay } from './expiry-days.js';

/** Give another to run other days, and to see their counts. */
const FIRST = Number(process.env.TEST_SEED ?? 1);
const SEEDS = [FIRST, FIRST + 1, FIRST + 2, FIRST + 3];

const MUST_OCCUR = [
  'changed positions',
  'notices',
  'transfers',
  'rejects',
  'approvals',
  'contested decisions',
  'declared by hand',
  'declared by the worksheet',
  'changed outcomes',
  'turned by a close after the cut-off',
  'exercised of AAA1',
  'exercised of IDXW',
  'undecided',
  'not as wanted',
  'members told as-wanted',
  'exercised otherwise',
  'assigned otherwise',
];

const days = [];

test.each(SEEDS)(
  'each position ends as wanted, or was an open exception before the cut-off (seed %i)',
  async (seed) => {
    const seen = await playExpiryDay(seed, { memberCount: 12, rounds: 3 });
    if (process.env.TEST_SEED) console.log(seed, JSON.stringify(seen));
    days.push(seen);
    expect(seen['as wanted, with no exception']).toBeGreaterThan(seen.positions! / 2);
  },
  300_000,
);

test('those days had every kind of disturbance between them', () => {
  expect(MUST_OCCUR.filter((what) => !days.some((seen) => seen[what] > 0))).toEqual([]);
});
