import type { Column } from '#libs/files/tabular';

const columns = (kind: Column['kind'], ...keys: string[]) => keys.map((key) => ({ key, kind }));

/** Account, series and `wanted` are headed as a file of decisions has them, so the record can be filled in and handed back. */
export const RECORD_COLUMNS: Column[] = [
  ...columns('id', 'account.member', 'account.type', 'account.subAccount', 'instrument.symbol', 'instrument.kind'),
  ...columns('date', 'instrument.contractDate'),
  ...columns('decimal', 'instrument.strike', 'long', 'short', 'available', 'close'),
  ...columns('text', 'closeSource', 'closeDate'),
  ...columns('decimal', 'inTheMoneyBy', 'automatic', 'willExercise'),
  ...columns('text', 'wanted', 'state', 'declarations', 'decidedBy', 'decidedAt', 'change'),
  ...columns('decimal', 'valueGivenUp', 'lossTaken', 'likelyAssigned', 'exercised', 'assigned'),
  ...columns('text', 'difference', 'unknown'),
];
