import type { Instruction } from '#libs/occ/instructions';
import type { Meaning, Outcome } from './meanings.js';
import type { Reading } from './reading.js';

/** What is kept of an answer once it is matched. */
export interface Heard {
  meaning: Meaning;
  outcome: Outcome | null | undefined;
  report?: string | null;
  /** OCC's time stamp. */
  time?: string | null;
  /** When it came, as a place in the order of events: no clock is trusted with that. */
  cameAt: number;
}

export interface Answer extends Reading, Pick<Heard, 'time' | 'cameAt'> {
  businessDate: string;
  /** The newest instruction when it came. */
  lastInstructionId: number;
}

/** An instruction, with what is known of its fate. */
export interface Tracked {
  id: string;
  instruction: Instruction;
  keys: (string | null)[];
  status: string;
  /** It is accepted without an answer that says so. */
  presumed: boolean;
  batchId: string | null;
  /** `in-doubt`: its batch may have arrived. `disowned`: it may have, and an operator has said that it did not. */
  delivery: 'sent' | 'in-doubt' | 'disowned' | 'unsent';
  /** The first place in the order of events from which OCC can have had it. */
  leftAt: number;
  /** Between it and a twin, another instruction may have changed the position. */
  disturbed: boolean;
  heard: Heard[];
}

export interface Rules {
  oldestFirst: boolean;
  /** The report of a cleared exercise has the same code as its acknowledgement. */
  exercisesAcceptedTwice: boolean;
}

export interface Decision {
  status: 'matched' | 'repeated' | 'unrelated' | 'unmatched' | 'ambiguous' | 'conflicting';
  /** The instruction as it stood before. */
  about?: Tracked;
  /** The status that the instruction takes, if it changes or is no longer presumed. */
  to?: Outcome;
  explanation?: string;
}

export type Stage = 'interim' | 'final' | 'reversal';

const STAGES = { 'pending-contra': 'interim', accepted: 'final', rejected: 'final', cancelled: 'reversal' } as const;

export const stageOf = ({ outcome }: Pick<Heard, 'outcome'>): Stage | undefined =>
  outcome ? STAGES[outcome] : undefined;

export const hasHeard = ({ heard }: Tracked, stage: Stage): boolean => heard.some((each) => stageOf(each) === stage);

/** Whether an answer of this stage may still be due. One that an operator settled, or that is presumed, has had none. */
export function awaits(tracked: Tracked, stage: Stage): boolean {
  if (hasHeard(tracked, stage)) return false;
  if (stage === 'final') return !hasHeard(tracked, 'reversal');
  return stage === 'interim' || tracked.status !== 'rejected';
}

export const isUndecided = ({ status, presumed }: Tracked): boolean =>
  presumed || ['batched', 'sent', 'pending-contra'].includes(status);

export const waitsForContra = ({ type }: Instruction): boolean =>
  type === 'account-transfer' || type === 'cmta-transfer' || type === 'allocation';

/** `instructions 4, 5 and 12 more` */
export function named(tracked: Tracked[]): string {
  const ids = tracked.slice(0, 5).map(({ id }) => id);
  const more = tracked.length > ids.length ? ` and ${tracked.length - ids.length} more` : '';
  return `instruction${tracked.length > 1 ? 's' : ''} ${ids.join(', ')}${more}`;
}
