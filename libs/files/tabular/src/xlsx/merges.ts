import { enforce } from '../limits.js';
import type { Archive } from './archive.js';

const MERGE = /mergeCell\s+ref\s*=\s*["']([A-Z]{1,3}(\d{1,7}):[A-Z]{1,3}(\d{1,7}))["']/g;
const OVERLAP = 100;

/** For each row that a merged cell starts in, the one that reaches furthest down. */
export type Merges = ReadonlyMap<number, { range: string; lastRow: number }>;

/**
 * A sheet lists its merged cells after its rows, so they take a quick pass of their own.
 * That pass also proves the checksum before any row is believed.
 */
export async function readMerges(archive: Archive, path: string): Promise<Merges> {
  const merges = new Map<number, { range: string; lastRow: number }>();
  let window = '';
  for await (const chunk of archive.text(path)) {
    window = window.slice(-OVERLAP) + chunk;
    for (const [, range = '', first, last] of window.matchAll(MERGE)) {
      const [firstRow, lastRow] = [Number(first), Number(last)];
      if (lastRow > (merges.get(firstRow)?.lastRow ?? firstRow)) merges.set(firstRow, { range, lastRow });
    }
    enforce('rows', merges.size);
  }
  return merges;
}

/** Gives the range that reaches down into a row, when asked about rows in rising order. */
export function mergeTracker(merges: Merges): (row: number) => string | undefined {
  let passed = 0;
  let deepest = { range: '', lastRow: 0 };
  return (row) => {
    for (; merges.size > 0 && passed < row; passed++) {
      const merge = merges.get(passed);
      if (merge && merge.lastRow > deepest.lastRow) deepest = merge;
    }
    return deepest.lastRow >= row ? deepest.range : undefined;
  };
}
