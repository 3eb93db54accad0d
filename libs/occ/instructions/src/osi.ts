import { isIsoDate } from '#libs/base/calendar';
import { canonicalDecimal } from '#libs/base/decimal';
import type { Instrument } from './blocks/instrument.js';

/** The root, padded to six or not; yymmdd; C or P; the strike in thousandths. */
export const OSI = /^ *([A-Z0-9]{1,6}) {0,5}(\d\d)(\d\d)(\d\d)([CP])(\d{5})(\d{3}) *$/;

/** XYZ20270115C… is XYZ with a year of four digits as likely as it is the root XYZ20. */
const LONG_YEAR = /^ *[A-Z0-9]+20\d{6}[CP]/;

/** The option that an OSI symbol names, or undefined if it is not one or has two readings. Its years are 2000 to 2099. */
export function parseOsi(osi: string): Instrument | undefined {
  const [, symbol, year, month, day, right, dollars, thousandths] = OSI.exec(osi) ?? [];
  const contractDate = `20${year}-${month}-${day}`;
  if (!symbol || !isIsoDate(contractDate) || LONG_YEAR.test(osi)) return undefined;
  const strike = canonicalDecimal(`${dollars}.${thousandths}`);
  return { symbol, kind: right === 'C' ? 'call' : 'put', contractDate, strike };
}

/** The 21-character OSI symbol, or undefined for what OSI cannot name, such as a future or a strike of four decimals. */
export function formatOsi({ symbol, kind, contractDate, strike }: Instrument): string | undefined {
  if (strike === undefined || kind === 'future' || !contractDate.startsWith('20')) return undefined;
  const [dollars = '', fraction = ''] = strike.split('.');
  const day = contractDate.slice(2).replaceAll('-', '');
  const osi =
    symbol.padEnd(6) + day + (kind === 'call' ? 'C' : 'P') + dollars.padStart(5, '0') + fraction.padEnd(3, '0');
  return OSI.test(osi) && !LONG_YEAR.test(osi) ? osi : undefined;
}
