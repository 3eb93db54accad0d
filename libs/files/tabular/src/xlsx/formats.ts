import type { NumberCell } from '../grid.js';
import { enforce } from '../limits.js';
import type { Archive } from './archive.js';
import { visit } from './xml.js';

export type NumberFormat = Pick<NumberCell, 'shownAs' | 'width'>;

export const GENERAL: NumberFormat = { shownAs: 'number', width: 0 };

/** The formats that a workbook refers to by number without spelling them out. */
function builtIn(id: number): NumberFormat {
  const within = (first: number, last: number) => id >= first && id <= last;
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
  if (/[dmyhs]/i.test(symbols)) return { shownAs: 'date', width: 0 };
  if (symbols.includes('%')) return { shownAs: 'percent', width: 0 };
  return /^0+$/.test(symbols) ? { shownAs: 'number', width: symbols.length } : GENERAL;
}

/** The number format of each cell style, in the order by which cells refer to them. */
export async function readFormats(archive: Archive, path: string): Promise<NumberFormat[]> {
  const declared = new Map<number, NumberFormat>();
  const ids: number[] = [];
  await visit(archive, path, {
    open(name, { numFmtId = '0', formatCode = '' }, parent) {
      if (name === 'numFmt' && parent === 'numFmts') declared.set(Number(numFmtId), custom(formatCode));
      if (name === 'xf' && parent === 'cellXfs') ids.push(Number(numFmtId));
      enforce('sharedStrings', ids.length + declared.size);
    },
  });
  return ids.map((id) => declared.get(id) ?? builtIn(id));
}
