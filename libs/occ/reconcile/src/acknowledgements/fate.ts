import type { Outcome } from './meanings.js';

/** What is left of an instruction's story once some of its answers are withdrawn. */
export interface Fate {
  /** Each status that it took at OCC, oldest first. A step stands if a person made it, or an answer that remains. */
  steps: { status: Outcome | 'sent'; stands: boolean }[];
  /** What the answers that remain say, in the order that they came. */
  heard: Outcome[];
}

/** An answer that changed nothing when it came, being a repeat or overtaken, counts now. A presumption does not. */
export function statusWithout({ steps, heard }: Fate): Outcome | 'sent' {
  const standing = steps.findLast(({ stands }) => stands);
  if (standing && standing === steps.at(-1)) return standing.status;
  if (heard.includes('cancelled')) return 'cancelled';
  if (standing && standing.status !== 'pending-contra') return standing.status;
  return heard.find((outcome) => outcome !== 'pending-contra') ?? heard[0] ?? 'sent';
}
