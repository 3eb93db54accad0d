import type { findings } from './codes.js';

/** Why a cell was not read. `reason` continues a sentence that starts with the cell's value. */
export interface Refusal {
  code: keyof typeof findings.meanings;
  reason: string;
}

/** What a whole table shows about how it was written. */
export interface Habits {
  /** A date that can only be day-first, as a message names it. */
  dayFirst?: string;
  monthFirst?: boolean;
  decimalPoint?: boolean;
  decimalComma?: boolean;
  /** Whether a row ends with the last heading, and whether one plainly has a spare delimiter after it. */
  exactRow?: boolean;
  paddedRow?: boolean;
}

/** A value that only the rest of the table can settle. */
export type Doubt = (habits: Habits) => string | Refusal;

export type Reading = string | Refusal | Doubt;

export const refuse = (code: Refusal['code'], reason: string): Refusal => ({ code, reason });
