import type { NumberCell } from '../grid.js';
import { enforce } from '../limits.js';
import type { Archive } from './archive.js';
import { visit, type Attributes } from './xml.js';

export type NumberFormat = Pick<NumberCell, 'shownAs' | 'width' | 'omits' | 'hidesYear'>;

export interface CellStyle {
  format: NumberFormat;
  struck: boolean;
}

export const GENERAL: NumberFormat = { shownAs: 'number', width: 0 };

/** The formats that a workbook refers to by number without spelling them out. */
function builtIn(id: number): NumberFormat {
  const within = (first: number, last: number) => id >= first && id <= last;
  if (id === 17) return { shownAs: 'date', width: 0, omits: 'day' };
  if (id === 16) return { shownAs: 'date', width: 0, omits: 'year' };
  if (within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58)) return { shownAs: 'date', width: 0 };
  if (within(9, 10)) return { shownAs: 'percent', width: 0 };
  return id === 11 || id === 48 ? { shownAs: 'scientific', width: 0 } : GENERAL;
}

function custom(code: string): NumberFormat {
  const [symbols = ''] = code
    .slice(0, 255)
    .replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General/gi, '')
    .split(';');
  if (/e[-+]/i.test(symbols)) return { shownAs: 'scientific', width: 0 };
  if (/[dmyhs]/i.test(symbols)) {
    const [hasDay, hasYear] = [/d/i.test(symbols), /y/i.test(symbols)];
    // Excel gives d-mmm to a date whose year it has made up.
    if (hasDay && !hasYear && !/^d+\W*mmm$/i.test(symbols)) return { shownAs: 'date', width: 0, hidesYear: true };
    return { shownAs: 'date', width: 0, omits: hasDay === hasYear ? undefined : hasDay ? 'year' : 'day' };
  }
  if (symbols.includes('%')) return { shownAs: 'percent', width: 0 };
  return /^0+$/.test(symbols) ? { shownAs: 'number', width: symbols.length } : GENERAL;
}

/** Whether an element of a font strikes its text out. */
export const isStrike = (name: string, { val }: Attributes): boolean =>
  name === 'strike' && val !== '0' && val !== 'false';

/** Each cell style, in the order by which cells refer to them. */
export async function readStyles(archive: Archive, path: string): Promise<CellStyle[]> {
  const declared = new Map<number, NumberFormat>();
  const styles: { format: number; font: number }[] = [];
  const struckFonts = new Set<number>();
  let fonts = 0;
  let inFonts = false;
  await visit(archive, path, {
    open(name, attributes, parent) {
      const { numFmtId = '0', fontId = '0', formatCode = '' } = attributes;
      if (name === 'numFmt' && parent === 'numFmts') declared.set(Number(numFmtId), custom(formatCode));
      if (name === 'xf' && parent === 'cellXfs') styles.push({ format: Number(numFmtId), font: Number(fontId) });
      if (name === 'font') inFonts = parent === 'fonts';
      if (name === 'font' && inFonts) fonts++;
      if (inFonts && isStrike(name, attributes)) struckFonts.add(fonts - 1);
      enforce('sharedStrings', styles.length + declared.size + fonts);
    },
  });
  return styles.map(({ format, font }) => ({
    format: declared.get(format) ?? builtIn(format),
    struck: struckFonts.has(font),
  }));
}
