import type { Schemas } from '../api/types.js';

export type Answer = Schemas['Acknowledgement'];

export const OPEN: Answer['status'][] = ['unmatched', 'ambiguous', 'conflicting'];
export const STATUSES: Answer['status'][] = [...OPEN, 'matched', 'repeated', 'unrelated', 'dismissed', 'withdrawn'];

export function quantityOf({ record }: Answer): number | undefined {
  if (record.type !== 'position-maintenance-report') return record.quantity;
  const [first] = record.quantities;
  return first?.long ?? first?.short;
}
