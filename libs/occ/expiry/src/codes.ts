import { catalogue } from '#libs/base/findings';

export const findings = catalogue('The expiry planner', {
  'invalid-position': 'The long quantity, close or multiplier is out of range.',
  'exercise-exceeds-position': 'The holder wants a number exercised that is negative, or more than is held.',
  'repeated-position': 'Two rows are for the same account and series, which takes one declaration.',
  'doubtful-close':
    'The close is zero, is far from the strike, or differs from that on an earlier row of the same symbol and date.',
  'adjusted-contract': 'The root ends in a digit, so strike and close do not show whether it is in the money.',
  'short-position': 'The position is short, so it has nothing to declare. It is left out of the plan.',
  'not-expiring': 'The business date is not the day on which the series expires.',
  'already-declared':
    'The position has a live declaration, so the plan makes none. OCC will not exercise what is wanted, or may not.',
  'no-positions': 'The file holds no position.',
  'too-many-positions': 'The file holds more positions than one plan takes.',
});
