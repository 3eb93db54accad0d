import { BOOK_DEFAULTS, type DatedTable, FileBook, readPositionTable, readPriceTable } from '#libs/occ/book';
import { UsageError } from './exit.js';
import { type Input, openInput } from './input.js';
import { printFindings } from './print-findings.js';

export interface BookFlags {
  positions?: string;
  prices?: string;
  warnDollars?: string;
}

export async function openBook(
  { positions, prices, warnDollars = BOOK_DEFAULTS.warnDollars }: BookFlags,
  today: string,
): Promise<FileBook> {
  return new FileBook(
    await readTable(positions, (source) => readPositionTable(source, undefined, today)),
    await readTable(prices, readPriceTable),
    { ...BOOK_DEFAULTS, warnDollars },
  );
}

/** Its findings go to standard error, apart from those on the instructions. */
async function readTable<Table extends DatedTable>(
  path: string | undefined,
  read: (source: Input['source']) => Promise<Table>,
): Promise<Table | undefined> {
  if (path === undefined) return undefined;
  const input = await openInput(path);
  const table = await read(input.source);
  await printFindings(input, table.findings, process.stderr);
  if (!table.valid) throw new UsageError(`${input.name}: has errors, so nothing was checked against it`);
  return table;
}
