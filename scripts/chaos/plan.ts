import { Random } from '#simulator/stock-loan/random';

export const NODES = ['server-1', 'server-2', 'worker-1', 'worker-2'] as const;
export type NodeName = (typeof NODES)[number];

/** How long each kind lasts, in milliseconds. A freeze can outlast every lock that the nodes are set to hold. */
const LASTS = {
  kill: [0, 1500],
  freeze: [500, 8000],
  'restart-database-fast': [0, 1500],
  'restart-database-immediate': [0, 1500],
  'cut-database': [0, 800],
  'cut-sftp': [0, 800],
  'lose-database-replies': [100, 1000],
  'lose-sftp-replies': [100, 1000],
} as const;

export type FaultKind = keyof typeof LASTS;

export interface Fault {
  atMs: number;
  kind: FaultKind;
  lastsMs: number;
  /** Whom it strikes, unless it is of the kind that strikes all. */
  node: NodeName;
  /** Chance alone would seldom hit a step that cannot be repeated, such as a rename, so some faults wait for the next. */
  atStep?: 'before' | 'after';
}

const KINDS = Object.keys(LASTS) as FaultKind[];
const MORE_OFTEN: FaultKind[] = ['kill', 'freeze', 'freeze', 'cut-sftp', 'cut-database', 'lose-database-replies'];
const AT_STEP = ['before', 'after', 'after'] as const;

/** The same seed gives the same plan. Faults are dealt from a deck, so that even a short run has every kind. */
export function planFaults(seed: number, seconds: number): Fault[] {
  const random = new Random(seed);
  const faults: Fault[] = [];
  const deck: FaultKind[] = [];
  for (let atMs = 2000; atMs < seconds * 1000; atMs += random.between(500, 2000)) {
    if (!deck.length) deck.push(...KINDS, ...MORE_OFTEN);
    const kind = deck.splice(random.between(0, deck.length - 1), 1)[0]!;
    const [least, most] = LASTS[kind];
    const atStep = random.pick(kind.includes('sftp') ? AT_STEP : [...AT_STEP, undefined, undefined, undefined]);
    faults.push({ atMs, kind, lastsMs: random.between(least, most), node: random.pick(NODES), atStep });
  }
  return faults;
}
