export type { Decision } from './decide.js';
export { doubtAbout, isFarFromStrike, type Doubt } from './doubts.js';
export { declarationsFile, EXPIRY_DEFAULTS, planExpiry, type Plan, type PlanOptions } from './plan.js';
export { readDecisionTable } from './decision-table.js';
export { withDeclarations } from './declared-plan.js';
export {
  changeBetween,
  type Instructed,
  type Line,
  LINE_STATES,
  type LineFacts,
  lineOf,
  type LineRules,
  type LiveDeclaration,
  neededBy,
  type Wish,
} from './line.js';
export {
  addUp,
  type Concern,
  CONCERN_NAMES,
  concernsOf,
  isLong,
  type Kept,
  type Movement,
  movementsOf,
  netMovements,
  type Totals,
  totalsOf,
} from './totals.js';
export { declarationFor, outcomeOf } from './outcome.js';
export { RECORD_COLUMNS } from './record-columns.js';
