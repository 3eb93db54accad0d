import { expect, test } from 'vitest';
import { declarationFor, outcomeOf } from '#libs/occ/expiry';

const dned = (quantity) =>
  ({ type: 'do-not-exercise', ...(quantity === 'all' ? { all: true } : { quantity }) }) as const;
const eed = (quantity) => ({ ...dned(quantity), type: 'expiring-exercise' }) as const;

test.each([
  [[], 'unknown', 10, 0, null],
  [[dned(4)], 'unknown', 6, 0, null],
  [[dned('all')], 'unknown', 0, 0, 0],
  [[eed(4)], 'unknown', 4, 4, 4],
  [[eed(40)], 'unknown', 10, 10, 10],
  [[dned(4), dned(3)], 'adds', 3, 0, null],
  [[dned(4), dned(3)], 'replaces', 7, 0, null],
  [[dned(4), dned(3)], 'unknown', null, 0, null],
  [[dned(4), eed(3)], 'adds', null, null, null],
] as const)(
  'of 10, after %j (a second %s), OCC exercises %s in the money, %s out of it, and %s at an unknown close',
  (declarations, second, ...expected) => {
    expect([true, false, null].map((isIn) => outcomeOf(10, isIn, [...declarations], second).willExercise)).toEqual(
      expected,
    );
  },
);

test('the declaration for a decision gives exactly what is wanted, and is made only if needed', () => {
  for (const isIn of [true, false, null]) {
    for (let wanted = 0; wanted <= 4; wanted++) {
      const declaration = declarationFor(4, wanted, isIn);
      expect(outcomeOf(4, isIn, declaration ? [declaration] : [], 'unknown').willExercise).toBe(wanted);
      expect(declaration === null).toBe(outcomeOf(4, isIn, [], 'unknown').willExercise === wanted);
    }
  }
});
