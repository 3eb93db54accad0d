import { CsvError, Parser } from 'csv-parse';
import { InputError } from '#libs/base/findings';
import { decodeText } from '#libs/files/text';
import { findings } from './codes.js';
import { unguardFormula } from './formula-guard.js';
import { tidy, type Grid, type GridRow } from './grid.js';
import { enforce } from './limits.js';

const DELIMITERS = [',', ';', '\t', '|'];
const LINE_END = /\r\n?|\n/g;
const DELIMITER_LINE = /^"?sep=(.)"?[,;\t| ]*(?:\r|\n|$)/i;
const SAMPLE = { characters: 2 ** 16, lines: 200 };

interface Dialect {
  delimiter: string;
  /** The cells in the row of headings. */
  width: number;
}

function cellOf(field: string): string {
  if (!field) return field;
  // csv-parse leaves the quotes on a value that has spaces after them, unless it may refuse a title like "Q1" book.
  const text = tidy(field.startsWith('"') ? field.replace(/^"([^]*)"[ \u00a0]+$/, '$1') : field);
  // ="00123" is how exports stop a spreadsheet from dropping zeros.
  return text.startsWith('=') ? (/^="([^"]*)"$/.exec(text)?.[1]?.trim() ?? text) : unguardFormula(text);
}

/** Collects rows, with their places, instead of streaming them one by one. */
class RowParser extends Parser {
  readonly rows: GridRow[] = [];
  private linesInCells = 0;

  constructor({ delimiter, width }: Dialect) {
    super({
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      ltrim: true,
    });
    // The failure reaches the callback of `write` or `end`.
    this.on('error', () => {});
    // csv-parse builds an Error for each row that is not as wide as the first, which may be a title.
    this.write(`""${delimiter.repeat(width - 1)}\n`);
  }

  /** Where the row after the last whole one starts. */
  get nextPlace() {
    const row = this.info.records + this.info.empty_lines;
    return { row, line: row + this.linesInCells };
  }

  override push(fields: string[] | null): boolean {
    if (!fields) return super.push(null);
    const { row, line } = this.nextPlace;
    for (const field of fields) if (field) this.linesInCells += field.match(LINE_END)?.length ?? 0;
    const cells = fields.map(cellOf);
    // Old exports end with Ctrl-Z.
    if (cells.some((cell) => cell && cell !== '\x1a'))
      this.rows.push({ cells, place: { row: row - 1, line: line - 1 } });
    return true;
  }

  /** Without text, ends the file. */
  async feed(text?: string): Promise<GridRow[]> {
    const error = await new Promise((resolve) => (text === undefined ? this.end(resolve) : this.write(text, resolve)));
    if (error instanceof CsvError) {
      const message = 'A quotation mark that opens a value in this row is never closed. Close it, or remove it.';
      throw new InputError(findings.error('unclosed-quote', '', message, this.nextPlace));
    }
    if (error instanceof Error) throw error;
    for (const { cells, place } of this.rows) enforce('columns', cells.findLastIndex(Boolean) + 1, place);
    return this.rows.splice(0);
  }
}

async function* csvRows(bytes: Uint8Array[], dialect: Dialect): AsyncGenerator<GridRow[]> {
  const parser = new RowParser(dialect);
  let unfinished = 0;
  for await (const text of decodeText(bytes)) {
    const before = parser.nextPlace.row;
    yield await parser.feed(text);
    const place = parser.nextPlace;
    // csv-parse's own limit on a record does not count its delimiters.
    unfinished = place.row === before ? unfinished + text.length : 0;
    enforce('rowCharacters', unfinished, place);
    enforce('rows', place.row - 1);
  }
  yield await parser.feed();
}

/** The delimiter is the one that a `sep=` line names, or else the one that brings out the most known headings. */
export async function openCsv(bytes: Uint8Array[], knownHeadings: (cells: string[]) => number): Promise<Grid> {
  let sample = '';
  for await (const text of decodeText(bytes)) if ((sample += text).length >= SAMPLE.characters) break;

  const declared = DELIMITER_LINE.exec(sample)?.[1];
  const lines = sample.split(/[\r\n]+/, SAMPLE.lines);
  const delimiters = declared && DELIMITERS.includes(declared) ? [declared] : DELIMITERS;
  let best = { delimiter: ',', width: 1, known: 0 };
  for (const delimiter of delimiters) {
    for (const cells of lines.map((line) => line.split(delimiter))) {
      const known = knownHeadings(cells);
      if (known > best.known) best = { delimiter, width: cells.length, known };
    }
  }
  return { delimiter: best.delimiter, rows: () => csvRows(bytes, best) };
}
