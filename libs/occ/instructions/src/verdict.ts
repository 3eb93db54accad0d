import type { Finding, Place } from '#libs/base/findings';
import type { Checked } from './check/check.js';

/** What became of one instruction in a file, and where it begins. */
export interface Verdict extends Checked, Place {}

export interface VerdictChunk {
  verdicts: Verdict[];
  /** About the file and no one instruction: its envelope, its count, its layout. An error here condemns it all. */
  fileFindings: Finding[];
}

export function placeOf(verdict: Verdict): Place {
  const { instruction, undated, type, findings, ...place } = verdict;
  return place;
}
