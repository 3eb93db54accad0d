import type { Refusal } from './reading.js';

export interface Column<Key extends string = string> {
  /** The name of the value in a row, and a heading that is always understood. */
  key: Key;
  /** Everyday headings. Case, spaces and punctuation never matter. */
  names?: readonly string[];
  /** An `id` is text that a spreadsheet must not have taken for a number. */
  kind: 'text' | 'id' | 'integer' | 'decimal' | 'date' | 'choice';
  required?: boolean;
  /** The fix to offer when a required column is not there. */
  whenMissing?: string;
  /** An id of digits alone gets back its leading zeros, up to this width. */
  width?: number;
  /** Why a cell's text, as it is shown, cannot be taken in this column, though it may be a value of its kind. */
  refuses?: (text: string) => Refusal | undefined;
  /** Each value with its other spellings. A `choice` takes nothing else; another kind takes these as well. */
  choices?: Readonly<Record<string, readonly string[]>>;
}

export const isNumeric = ({ kind }: Column): boolean => kind === 'integer' || kind === 'decimal';

/** What is left of a heading or a choice when case, spacing and punctuation are set aside. */
export const bareName = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
