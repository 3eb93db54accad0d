import type { Acknowledgement } from '#libs/occ/dds';

/** Where the fields of one message differ, the first of these stands. `none` says nothing of the outcome. */
export const MEANINGS = [
  'rejected',
  'unknown',
  'reversed',
  'cancelled',
  'refused',
  'unclaimed',
  'pending',
  'updated',
  'claimed',
  'completed',
  'accepted',
  'none',
] as const;
export type Meaning = (typeof MEANINGS)[number];

/** We have not read OCC's guide to its answers, so most of this is standard FIX. A code that is not here is `unknown`. */
const CODES = {
  'PosMntRpt.Stat': { 0: 'accepted', 1: 'accepted', 2: 'rejected', 3: 'completed', 4: 'completed' },
  'PosMntRpt.Rslt': { 0: 'none', 1: 'rejected' },
  'TrdCaptRpt.RptTyp': { 0: 'none', 2: 'accepted', 3: 'rejected', 4: 'updated', 9: 'rejected', 10: 'pending' },
  'TrdCaptRpt.MtchStat': { 0: 'accepted', 1: 'pending' },
  'TrdCaptRpt.TransTyp': { 0: 'none', 1: 'cancelled', 2: 'none' },
  'AllocRpt.Stat': {
    0: 'accepted',
    1: 'rejected',
    2: 'rejected',
    3: 'unclaimed',
    5: 'rejected',
    6: 'pending',
    7: 'reversed',
    9: 'claimed',
    10: 'refused',
    12: 'cancelled',
  },
  'AllocRpt.TransTyp': { 0: 'none', 1: 'none', 2: 'cancelled' },
} satisfies Record<string, Record<string, Meaning>>;

type CodeField = keyof typeof CODES;
export const CODE_FIELDS = Object.keys(CODES) as CodeField[];
export type CodeOverrides = Partial<Record<CodeField, Record<string, Meaning>>>;

const ELEMENTS = {
  'position-maintenance-report': 'PosMntRpt',
  'trade-capture-report': 'TrdCaptRpt',
  'allocation-report': 'AllocRpt',
};

export function meaningOf({ type, codes }: Acknowledgement, overrides: CodeOverrides, ignored?: CodeField): Meaning {
  const said = Object.entries(codes).map(([name, code]) => {
    const field = `${ELEMENTS[type]}.${name}` as CodeField;
    if (!(field in CODES) || field === ignored) return 'none';
    const table = [overrides[field] ?? {}, CODES[field] as Record<string, Meaning>].find((each) =>
      Object.hasOwn(each, code),
    );
    return table?.[code] ?? 'unknown';
  });
  return MEANINGS.find((meaning) => said.includes(meaning)) ?? 'none';
}

/** The status that an answer gives its instruction. */
export type Outcome = 'pending-contra' | 'accepted' | 'rejected' | 'cancelled';

export const OUTCOMES: Partial<Record<Meaning, Outcome>> = {
  unclaimed: 'pending-contra',
  pending: 'pending-contra',
  updated: 'accepted',
  claimed: 'accepted',
  completed: 'accepted',
  accepted: 'accepted',
  rejected: 'rejected',
  refused: 'rejected',
  reversed: 'cancelled',
  cancelled: 'cancelled',
};
