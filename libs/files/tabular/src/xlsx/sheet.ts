import { Decimal } from '#libs/base/decimal';
import { quoted } from '#libs/base/findings';
import { isFilled, tidy, UNCALCULATED, type Cell, type Grid, type GridRow, type NumberCell } from '../grid.js';
import { enforce } from '../limits.js';
import { damaged, type Archive } from './archive.js';
import { GENERAL, isStrike, type CellStyle } from './formats.js';
import { mergeTracker, readMerges, type Merges } from './merges.js';
import { unescapeText, visitInSteps, type Attributes, type Visitor } from './xml.js';

export interface Workbook {
  archive: Archive;
  strings: string[];
  /** Those with a run of characters struck out, by index. */
  struckStrings: Set<number>;
  styles: CellStyle[];
  /** `never` where its writer asks for a full calculation on loading, since it cannot calculate. `unknown` where it does not say. */
  calculated: 'always' | 'by-hand' | 'never' | 'unknown';
  epoch: NumberCell['epoch'];
}

interface StoredCell {
  attributes: Attributes;
  value?: string;
  formula?: boolean;
  struck?: boolean;
}

/** A spreadsheet keeps 15 digits; what it stores beyond them (30.100000000000001) is binary noise. */
function typedNumber(stored: string): string {
  if (/^(?:0|[1-9]\d{0,14})$/.test(stored)) return stored;
  const value = /^[-+.\de]+$/i.test(stored) ? Number(stored) : NaN;
  if (!Number.isFinite(value)) throw damaged(`${quoted(stored)} is stored as a number`);
  return new Decimal(value.toPrecision(15)).toString();
}

function cellOf({ attributes: { t: type = 'n', s: style = '0' }, value, formula }: StoredCell, book: Workbook): Cell {
  // A formula that gives empty text is saved with an empty value; one never calculated has none, or no type.
  if (formula && (value === undefined || (value === '' && type !== 'str'))) return UNCALCULATED;
  // Such a writer stores 0 for every formula.
  if (formula && book.calculated === 'never' && value !== '' && Number(value) === 0) return UNCALCULATED;
  if (!value) return '';
  if (type === 'n')
    return { number: typedNumber(value.trim()), ...(book.styles[+style]?.format ?? GENERAL), epoch: book.epoch };
  if (type === 'b') return value === '1' || value === 'true' ? 'TRUE' : 'FALSE';
  if (type === 'e') return value.startsWith('#') ? value : '#VALUE!';
  const text = type === 's' ? book.strings[Number(value)] : unescapeText(value);
  if (text === undefined) throw damaged('a cell refers to a text that is not there');
  return tidy(text);
}

/** Every spreadsheet says how it calculates. A writer that does not may have put 0 in place of a result. */
const mayBeStale = ({ formula, value }: StoredCell, { calculated }: Workbook) =>
  formula && (calculated === 'unknown' ? value === '0' : calculated !== 'always');

const isStruck = ({ attributes: { t: type, s: style = '0' }, value, struck }: StoredCell, book: Workbook) =>
  struck || book.styles[+style]?.struck || (type === 's' && book.struckStrings.has(Number(value)));

function columnIndex(reference: string): number {
  const letters = /^[A-Z]{1,3}(?=\d)/.exec(reference)?.[0];
  if (!letters) throw damaged(`${quoted(reference)} is no cell`);
  return [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function rowCollector(book: Workbook, sheet: string, merges: Merges, done: GridRow[]): Visitor {
  const mergedInto = mergeTracker(merges);
  let row: GridRow = { cells: [], place: { sheet, row: 0 } };
  let stored: StoredCell = { attributes: {} };
  let index = -1;
  let characters = 0;
  let spelledOut = 0;

  function startRow({ r, hidden, ht }: Attributes) {
    const number = r === undefined ? row.place.row + 1 : Number(r);
    if (!Number.isInteger(number) || number <= row.place.row) throw damaged('its rows are out of order');
    enforce('rows', number, { sheet });
    const unseen = hidden === '1' || hidden === 'true' || Number(ht) === 0;
    row = { cells: [], place: { sheet, row: number }, hidden: unseen, merged: mergedInto(number) };
    [index, characters] = [-1, 0];
  }

  function endCell() {
    const next = stored.attributes.r === undefined ? index + 1 : columnIndex(stored.attributes.r);
    if (next <= index) throw damaged('its cells are out of order');
    index = next;
    const cell = cellOf(stored, book);
    if (cell !== UNCALCULATED && mayBeStale(stored, book)) (row.stale ??= []).push(index);
    if (!isFilled(cell)) return;
    enforce('columns', index + 1, row.place);
    // One long shared string in every cell would be an archive within the archive.
    if (typeof cell === 'string') enforce('unpackedBytes', (spelledOut += cell.length), row.place);
    while (row.cells.length < index) row.cells.push('');
    row.cells.push(cell);
    if (isStruck(stored, book)) (row.struck ??= []).push(index);
  }

  return {
    open(name, attributes, parent) {
      if (name === 'row' && parent === 'sheetData') startRow(attributes);
      else if (name === 'c' && parent === 'row') stored = { attributes };
      else if (name === 'f' && parent === 'c') stored.formula = true;
      else if (parent === 'rPr' && isStrike(name, attributes)) stored.struck = true;
    },
    close(name, text, parent) {
      if (name === 'v' || (name === 't' && parent !== 'rPh')) {
        enforce('rowCharacters', (characters += text.length), row.place);
        stored.value = (stored.value ?? '') + text;
      } else if (name === 'c' && parent === 'row') endCell();
      else if (name === 'row' && parent === 'sheetData' && row.cells.length > 0) done.push(row);
    },
  };
}

export function sheetGrid(book: Workbook, path: string, name: string): Grid {
  let merges: Merges | undefined;
  return {
    name,
    async *rows() {
      merges ??= await readMerges(book.archive, path);
      const done: GridRow[] = [];
      const steps = visitInSteps(book.archive, path, rowCollector(book, name, merges, done));
      try {
        while (!(await steps.next()).done) yield done.splice(0);
      } finally {
        await steps.return(undefined);
      }
    },
  };
}
