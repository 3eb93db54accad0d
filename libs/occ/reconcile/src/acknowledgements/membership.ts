import type { Acknowledgement } from '#libs/occ/dds';
import { type CodeOverrides, meaningOf } from './meanings.js';
import type { Side } from './reading.js';

export interface Membership {
  ours: ReadonlySet<string>;
  /** The firm has listed its members, so any other is another firm's. */
  isComplete: boolean;
}

/** The members of this installation that a message speaks to. A give-up between two of them speaks to both. */
export function sidesOf(record: Acknowledgement, { ours, isComplete }: Membership, codes: CodeOverrides = {}): Side[] {
  const isOurs = (party?: { account?: { member: string } }) => ours.has(party?.account?.member ?? '');
  if (record.type === 'position-maintenance-report') return ['sender'];
  if (record.type === 'trade-capture-report') {
    const executing = record.sides.find(({ role }) => role === 'executing');
    return executing && !isOurs(executing) && record.sides.some(isOurs) ? ['receiver'] : ['sender'];
  }
  const { originator, receivers } = record;
  if (isOurs(originator)) return isOurs(receivers[0]) ? ['sender', 'receiver'] : ['sender'];
  if (isOurs(receivers[0])) return ['receiver'];
  // OCC sends it to the two firms alone, and a member that has sent nothing from here has given nothing up from here.
  if (!isComplete && receivers[0]?.account && meaningOf(record, codes) === 'unclaimed') return ['receiver'];
  return receivers[0]?.account ? ['sender'] : ['sender', 'receiver'];
}
