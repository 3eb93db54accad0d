// Held from screening to commit, so that of two instructions that bear on each other, one sees the other.
import { drawOf, isExercising } from '#libs/occ/book';
import type { Candidate } from './candidate.js';

/** An upload holds it alone, since a lock for each of its rows would be too many. All others share it, and take it first. */
export const intakeOf = (member: string): string => `uploads of ${member}`;

export const intakesOf = (candidates: Candidate[]): string[] => [
  ...new Set(candidates.flatMap(({ member, submitter }) => (submitter.caller.sees(member) ? intakeOf(member) : []))),
];

export function locksOf(candidate: Candidate): string[] {
  const { instruction, member, fingerprint, positionKey } = candidate;
  // Not for an allocation: its request has locked the fills by now, and a typed one locks them later.
  const actsOnPosition = isExercising(instruction) || drawOf(instruction);
  return [
    actsOnPosition ? `position ${positionKey}` : `instruction ${fingerprint}`,
    ...('allocationId' in instruction ? [`allocation id ${member} ${instruction.allocationId}`] : []),
  ];
}
