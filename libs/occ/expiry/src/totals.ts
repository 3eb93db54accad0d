import { Decimal } from '#libs/base/decimal';
import type { Delivery } from '#libs/occ/book';
import type { Line } from './line.js';

/** A line as the worksheet keeps it. */
export type Kept = Line & { change: string | null };

/** It is a holder's to decide. One whose position has gone stays for as long as a decision or a declaration is on it. */
export const isLong = ({ long, wanted, declarations }: Line): boolean =>
  long > 0 || wanted !== null || declarations.length > 0;

/** Each names the lines that it counts. */
export const CONCERNS = {
  positions: isLong,
  undecided: (line: Kept) => line.state === 'undecided' && line.long > 0,
  /** Near the money, or with no price that can be relied on. */
  undecidedAtRisk: (line: Kept) =>
    line.state === 'undecided' && line.available > 0 && (line.nearTheMoney || line.closeInDoubt),
  needsDeclaration: ({ state }: Kept) => state === 'needs-declaration',
  declared: ({ state }: Kept) => state === 'declared',
  asWanted: ({ state }: Kept) => state === 'as-wanted',
  conflict: ({ state }: Kept) => state === 'conflict',
  /** Decided, on a close that OCC's own may overturn. */
  uncertain: ({ wanted, uncertain }: Kept) => wanted !== null && uncertain,
  onIntradayPrice: ({ onIntradayPrice }: Kept) => onIntradayPrice,
  /** OCC will have something to report of it, or may. */
  inPlay: ({ willExercise, likelyAssigned }: Kept) => willExercise !== 0 || likelyAssigned !== 0,
  changed: ({ change }: Kept) => change !== null,
  unknown: (line: Kept) => line.willExercise === null,
  short: ({ short }: Kept) => short > 0,
  assignmentRisks: ({ likelyAssigned, short, nearTheMoney }: Kept) =>
    short > 0 && (nearTheMoney || likelyAssigned === null),
  differences: ({ difference }: Kept) => difference !== null,
};
export type Concern = keyof typeof CONCERNS;
export const CONCERN_NAMES = Object.keys(CONCERNS) as Concern[];

export const concernsOf = (line: Kept): Concern[] => CONCERN_NAMES.filter((name) => CONCERNS[name](line));

export type Totals = Record<Concern, number> & { valueGivenUp: string; lossTaken: string };

export function addUp(
  parts: Iterable<Partial<Record<Concern, number>> & { valueGivenUp: string | null; lossTaken: string | null }>,
): Totals {
  const counts = Object.fromEntries(CONCERN_NAMES.map((name) => [name, 0])) as Record<Concern, number>;
  let [valueGivenUp, lossTaken] = [new Decimal(0), new Decimal(0)];
  for (const part of parts) {
    for (const name of CONCERN_NAMES) counts[name] += part[name] ?? 0;
    if (part.valueGivenUp && part.valueGivenUp !== '0') valueGivenUp = valueGivenUp.plus(part.valueGivenUp);
    if (part.lossTaken && part.lossTaken !== '0') lossTaken = lossTaken.plus(part.lossTaken);
  }
  return { ...counts, valueGivenUp: valueGivenUp.toString(), lossTaken: lossTaken.toString() };
}

export function totalsOf(lines: Kept[]): Totals {
  const part = (line: Kept) => {
    const counts: Partial<Record<Concern, number>> = {};
    for (const name of concernsOf(line)) counts[name] = 1;
    return Object.assign(counts, { valueGivenUp: line.valueGivenUp, lossTaken: line.lossTaken });
  };
  return addUp(lines.map(part));
}

/** What comes in, or, if negative, goes out. */
export interface Movement {
  underlying: string;
  shares: string;
  cash: string;
  /** Further, if every short position that is in the money is assigned. */
  sharesIfAssigned: string;
  cashIfAssigned: string;
  /** Positions that are left out, because their outcome or their deliverable is not known. */
  notCounted: number;
}

const AMOUNTS = ['shares', 'cash', 'sharesIfAssigned', 'cashIfAssigned'] as const;

export function movementsOf(
  { instrument, willExercise, likelyAssigned }: Line,
  delivery: Delivery | null,
): (Partial<Movement> & { underlying: string })[] {
  const underlying = delivery?.underlying ?? instrument.symbol;
  const isKnown =
    willExercise !== null && likelyAssigned !== null && (delivery !== null || willExercise + likelyAssigned === 0);
  const notCounted = isKnown ? [] : [{ underlying, notCounted: 1 }];
  if (!delivery || !(willExercise || likelyAssigned)) return notCounted;
  const times = (each: string, contracts: number | null) =>
    contracts ? new Decimal(each).times(contracts).toString() : undefined;
  const assigned = -(likelyAssigned ?? 0);
  return [
    ...notCounted,
    { underlying, cash: times(delivery.cash, willExercise), cashIfAssigned: times(delivery.cash, assigned) },
    ...delivery.shares.map(({ symbol, quantity }) => ({
      underlying: symbol,
      shares: times(quantity, willExercise),
      sharesIfAssigned: times(quantity, assigned),
    })),
  ];
}

/** One for each underlying. */
export function netMovements(parts: Iterable<Partial<Movement> & { underlying: string }>): Movement[] {
  const net = new Map<string, Movement>();
  for (const part of parts) {
    const { underlying } = part;
    const sum = net.get(underlying) ?? {
      underlying,
      shares: '0',
      cash: '0',
      sharesIfAssigned: '0',
      cashIfAssigned: '0',
      notCounted: 0,
    };
    net.set(underlying, sum);
    for (const name of AMOUNTS) if (part[name]) sum[name] = new Decimal(sum[name]).plus(part[name]).toString();
    sum.notCounted += part.notCounted ?? 0;
  }
  return [...net.values()];
}
