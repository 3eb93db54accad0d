import { type Leg, linked, mayBeSpinOff, type Placement, post, type Slot } from './legs.js';
import type { Money } from './money.js';
import type { Sheet } from './sheet.js';

/**
 * How badly a choice of slots fits the reports. Each figure only settles a tie in those before it.
 * Nights come first, because a lost trade can put a day out but never a night.
 */
type Score = [nightsOut: number, daysOut: number, contradictions: number, sharesOut: number];

export interface Fit extends Placement {
  /** The linked positions all balance. */
  balances: boolean;
  /** Their quantities are also what the adjustments say they were. */
  isConsistent: boolean;
  /** No other adjustment touches its positions. */
  isAlone: boolean;
}

const MOST_COMBINATIONS = 2000;

/** Gives each leg the one of its slots, listed by preference, that best explains the sheet. Posts nothing. */
export function bestFit(sheet: Sheet, legs: Leg[], slotsOf: (leg: Leg) => Slot[], tolerance: Money): Fit[] {
  return linked(legs).flatMap((group) => {
    const choices = group.map((leg) => choicesFor(leg, slotsOf(leg), tolerance));
    let best: { placements: Placement[]; score: Score } | undefined;
    for (const placements of combinations(choices)) {
      const score = scoreOf(sheet, placements);
      if (!best || isBetter(score, best.score)) best = { placements, score };
    }
    const [nightsOut, daysOut, contradictions] = best!.score;
    const balances = !nightsOut && !daysOut;
    const verdict = { balances, isConsistent: balances && !contradictions, isAlone: group.length === 1 };
    return best!.placements.map((placement) => ({ ...placement, ...verdict }));
  });
}

function choicesFor(leg: Leg, slots: Slot[], tolerance: Money): Placement[] {
  const spinOffSlots = mayBeSpinOff(leg, tolerance)
    ? slots.filter((slot) => slot !== 'earlier' && slot !== 'later')
    : [];
  return [
    ...slots.map((slot) => ({ leg, slot, keepsOld: false })),
    ...spinOffSlots.map((slot) => ({ leg, slot, keepsOld: true })),
  ];
}

/** Every combination; or, where very many adjustments are linked, those in which each day's move together. */
function combinations(choices: Placement[][]): Placement[][] {
  if (choices.reduce((count, { length }) => count * length, 1) <= MOST_COMBINATIONS)
    return choices.reduce<Placement[][]>((heads, own) => heads.flatMap((head) => own.map((p) => [...head, p])), [[]]);
  const firstDate = choices[0]![0]!.leg.businessDate;
  const inSlot = (own: Placement[], slot: Slot, keepsOld: boolean) =>
    own.findLast((choice) => choice.slot === slot && (keepsOld || !choice.keepsOld)) ?? own[0]!;
  const slots: Slot[] = ['later', 'earlier', 'overnight', 'during'];
  return [false, true].flatMap((keepsOld) =>
    slots.flatMap((first) =>
      slots.map((second) =>
        choices.map((own) => inSlot(own, own[0]!.leg.businessDate === firstDate ? first : second, keepsOld)),
      ),
    ),
  );
}

function scoreOf(sheet: Sheet, placements: Placement[]): Score {
  const { direction } = placements[0]!.leg;
  let contradictions = 0;
  for (const placement of placements) {
    if (!findsItsQuantity(sheet, placement)) contradictions++;
    post(placement);
  }
  const lines = [...new Set(placements.flatMap(({ leg }) => [leg.from, leg.to]))];
  const nights = lines.map((line) => sheet.nightDifference(line, direction)).filter(Boolean);
  const days = lines.map((line) => sheet.dayDifference(line, direction)).filter(Boolean);
  for (const placement of placements) post(placement, -1);
  const sharesOut = [...nights, ...days].reduce((sum, shares) => sum + Math.abs(shares), 0);
  return [nights.length, days.length, contradictions, sharesOut];
}

/** Whether the position, with the legs posted so far, stands at that point where the adjustment says it did. */
function findsItsQuantity(sheet: Sheet, { leg, slot }: Placement): boolean {
  const { opening, overnight, start, traded, adjusted, end } = leg.from[leg.direction];
  if (slot === 'later') return end === leg.before;
  if (slot === 'earlier') return opening !== leg.before;
  if (slot === 'overnight') return !sheet.hasOpening || opening + overnight === leg.before;
  const untraded = (leg.from.reports.length ? start : opening + overnight) + adjusted;
  return untraded === leg.before || untraded + traded === leg.before;
}

function isBetter(score: Score, than: Score): boolean {
  const differing = score.findIndex((figure, index) => figure !== than[index]);
  return differing >= 0 && score[differing]! < than[differing]!;
}
