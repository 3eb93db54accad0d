import type { Place } from '#libs/base/findings';

/** A number in a workbook, with what its format makes of it. */
export interface NumberCell {
  /** The decimal that was typed, free of binary noise. */
  number: string;
  shownAs: 'number' | 'date' | 'percent' | 'scientific';
  /** The part of a date that its format does not show. */
  omits?: 'day' | 'year';
  /** It shows no year in a format such as m/d, which a person may have chosen for whole dates. */
  hidesYear?: true;
  /** The digits that a format such as 00000 always shows. */
  width: number;
  /** The day on which the workbook's dates start counting. */
  epoch: 1900 | 1904;
}

export type Cell = string | NumberCell;

export interface GridRow {
  cells: Cell[];
  place: Place & { row: number };
  hidden?: boolean;
  /** The cells that are struck out, by index. */
  struck?: number[];
  /** The cells that hold a formula's result which may be out of date, by index. */
  stale?: number[];
  /** The range of a merged cell that reaches down into this row. */
  merged?: string;
}

/** A sheet of a workbook, or the whole of a CSV file. */
export interface Grid {
  name?: string;
  hidden?: boolean;
  delimiter?: string;
  /** Made from JSON, where a value has a name but no column. */
  keyed?: boolean;
  /** The rows that hold anything, a handful at a time, from the top at each call. */
  rows(): AsyncIterable<GridRow[]> | Iterable<GridRow[]>;
}

/** What stands in a cell for a formula that has no saved result. */
export const UNCALCULATED = '#UNCALCULATED!';

const INVISIBLE = /[\u200b-\u200f\u202a-\u202e\u2060]/g;

/** Text without the spaces and invisible marks that come along when it is pasted. */
export const tidy = (text: string): string => text.replace(INVISIBLE, '').trim();

export const isFilled = (cell: Cell | undefined): cell is Cell => cell !== undefined && cell !== '';

export const cellPlace = ({ keyed }: Grid, { place }: GridRow, index: number): Place =>
  keyed ? place : { ...place, column: index + 1 };

export function columnLetters(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnLetters(Math.floor(index / 26) - 1) + letter;
}

export async function topRows(grid: Grid, count: number): Promise<GridRow[]> {
  const top: GridRow[] = [];
  for await (const rows of grid.rows()) {
    top.push(...rows.slice(0, count - top.length));
    if (top.length === count) break;
  }
  return top;
}
