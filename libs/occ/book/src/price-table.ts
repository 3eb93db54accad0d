import { type Finding, quoted } from '#libs/base/findings';
import type { Column, Row } from '#libs/files/tabular';
import type { ByteSource } from '#libs/files/text';
import { type DatedTable, findingAt, hasHeadings, readDated } from './table.js';

const COLUMNS: Column[] = [
  { key: 'symbol', names: ['Ticker', 'Underlying', 'Underlying symbol'], kind: 'id', required: true },
  {
    key: 'close',
    names: ['Closing price', 'Close price', 'Underlying close', 'Underlying price', 'Price'],
    kind: 'decimal',
    required: true,
  },
  { key: 'businessDate', names: ['Date', 'Price date'], kind: 'date' },
];

export const isPriceTable = (head: Buffer): boolean =>
  hasHeadings(head, COLUMNS.slice(0, 1), COLUMNS.slice(1, 2)) &&
  !hasHeadings(head, [{ key: 'strike', names: ['instrument.strike', 'member', 'quantity', 'long'], kind: 'text' }]);

export interface PriceTable extends DatedTable {
  /** By symbol. */
  closes: Map<string, string>;
}

/** Closing prices of underlyings: CSV, xlsx, JSON or JSON Lines. */
export async function readPriceTable(source: ByteSource, given?: string): Promise<PriceTable> {
  const closes = new Map<string, string>();

  function take(row: Row): Finding[] {
    const { symbol: written, close } = row.values;
    const refuse = (key: string, message: string) => [findingAt(row, key, 'error', 'price-not-valid', message)];
    if (row.findings.length) return row.findings;
    if (!written || !close)
      return refuse(
        written ? 'close' : 'symbol',
        'A row needs both a symbol and a close. Leave out one that has no price.',
      );
    // OCC writes a share class without its dot or slash, as BRKB.
    const symbol = written.toUpperCase().replace(/(?<=^[A-Z]+)[./ -](?=[A-Z]$)/, '');
    if (!/^[A-Z\d]{1,12}$/.test(symbol))
      return refuse(
        'symbol',
        `${quoted(written)} is not the symbol of an underlying. Give up to 12 letters and digits.`,
      );
    if (Number(close) <= 0)
      return refuse('close', `A close of ${close} is no price. Leave out a symbol that has none.`);
    const earlier = closes.get(symbol) ?? close;
    if (earlier !== close)
      return refuse('close', `The close of ${symbol} is ${close} here, and ${earlier} on an earlier row. Keep one.`);
    closes.set(symbol, close);
    return [];
  }
  return { ...(await readDated(source, COLUMNS, given, take)), closes };
}
