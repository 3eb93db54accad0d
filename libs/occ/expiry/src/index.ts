export type { Decision } from './decide.js';
export { doubtAbout, isAdjusted, isFarFromStrike, type Doubt } from './doubts.js';
export { declarationsFile, EXPIRY_DEFAULTS, planExpiry, type Plan, type PlanOptions } from './plan.js';
