import type { Check } from './doctor.schemas.js';

export type Result = Omit<Check, 'name'>;

export const ok = (detail: string): Result => ({ status: 'ok', detail, advice: null });
export const warning = (detail: string, advice: string): Result => ({ status: 'warning', detail, advice });
export const error = (detail: string, advice: string): Result => ({ status: 'error', detail, advice });
export const skipped = (detail: string, advice?: string): Result => ({
  status: 'skipped',
  detail,
  advice: advice ?? null,
});

/** Those whose condition held. */
export const those = (...results: (Result | false | undefined)[]): Result[] => results.filter((result) => !!result);
