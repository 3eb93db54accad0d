import { stringify } from 'csv-stringify/sync';
import { guardFormula } from './formula-guard.js';

export type CsvCell = string | number | boolean | null | undefined;

/** One CSV record with its line end. Text cannot become a formula; a negative number stays a number. */
export function csvLine(cells: readonly CsvCell[], delimiter = ','): string {
  // csv-stringify's own `escape_formulas` would turn the decimal string "-12.5" into text.
  const guarded = cells.map((cell) => guardFormula(String(cell ?? '')));
  // Every usual delimiter is quoted, since the spreadsheet that opens the file may split on another one than ours.
  return stringify([guarded], { delimiter, record_delimiter: '\r\n', quoted_match: /[,;|\t\r\n]/ });
}
