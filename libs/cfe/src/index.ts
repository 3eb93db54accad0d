export type { AveragePrice } from './allocate/average.js';
export { planAllocations, type AllocationPlan, type PlannedAllocation } from './allocate/plan.js';
export {
  ALLOCATION_METHODS,
  type AllocationMethod,
  type AllocationRequest,
  type FreeFill,
  type Receiver,
} from './allocate/request.js';
export { proposeAllocations, type Proposal, type StandingRule } from './allocate/rules.js';
export { whyStale } from './allocate/terms.js';
export { readBoeCapture } from './boe/capture.js';
export {
  FILL_STATUSES,
  RESTATED_PRODUCTS,
  type Fill,
  type FillSettings,
  type FillStatus,
  type SymbolSighting,
  type SymbolTable,
} from './fills/fill.js';
export { foldFills, relatedReports, type Folded } from './fills/fold.js';
export { reportsOfFill } from './fills/identity.js';
export { symbolsSeen } from './fills/symbols.js';
export { monthlyVxMaturity } from './fills/weeklies.js';
export { readFixLog } from './fix/log.js';
export { fillsFormat, readFills } from './read.js';
export { reportKey, type FillEntry, type FillReport } from './report.js';
export { canonicalExecId } from './values.js';
export type { OnPassedOver, PassedOver } from './passed-over.js';
