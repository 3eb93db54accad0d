export { contradictsOcc, decideByHand } from './by-hand.js';
export type { Answer, Decision, Tracked } from './case.js';
export { matchKeys } from './facts.js';
export { type Fate, statusWithout } from './fate.js';
export { followGiveUp, type GiveUpOutcome, type GiveUpTerms } from './give-ups.js';
export { sidesOf } from './membership.js';
export { CODE_FIELDS, type CodeOverrides, type Meaning, MEANINGS, type Outcome } from './meanings.js';
export { candidatesOf, matchAnswers } from './match.js';
export { readAcknowledgement, type Side, SIDES } from './reading.js';
