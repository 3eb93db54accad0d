export type { Decision } from './decide.js';
export { declarationsFile, EXPIRY_DEFAULTS, planExpiry, type Plan, type PlanOptions } from './plan.js';
