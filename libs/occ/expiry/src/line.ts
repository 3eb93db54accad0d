// One line of the worksheet: an expiring position, and how it stands.
import { Decimal } from '#libs/base/decimal';
import type { BookPosition, Close, Valuation } from '#libs/occ/book';
import type { SecondDeclaration } from '#libs/occ/screening';
import { doubtAbout } from './doubts.js';
import { type Declared, declarationFor, outcomeOf } from './outcome.js';

/**
 * `declared`: it ends as wanted once OCC has accepted its declaration, notices and transfers. `conflict`: no new declaration can make it so,
 * since it has one already, or fewer contracts than are wanted.
 */
export const LINE_STATES = ['undecided', 'needs-declaration', 'declared', 'as-wanted', 'conflict'] as const;
export type LineState = (typeof LINE_STATES)[number];

/** `all` follows the position as it changes. */
export type Wish = number | 'all' | 'none';

export interface LiveDeclaration extends Declared {
  id: string;
  status: string;
}

export interface LineRules {
  date: string;
  threshold: string;
  /** Of the strike. */
  nearPercent: string;
  secondDeclaration: SecondDeclaration;
}

/** What the day's live instructions do to a position. */
export interface Instructed {
  /** Contracts taken by exercise notices, and by closing transfers. */
  notices: number;
  closedLong: number;
  closedShort: number;
  /** The ids of those that take long contracts, and that OCC has yet to accept. */
  awaited: string[];
  declarations: LiveDeclaration[];
}

export interface LineFacts {
  position: BookPosition;
  valuation: Valuation;
  instructed: Instructed;
  wish: Wish | null;
  /** What OCC says it did, once it has said. */
  exercised: number | null;
  assigned: number | null;
}

export interface Line extends Pick<BookPosition, 'account' | 'instrument' | 'long' | 'short' | 'multiplier'> {
  available: number;
  awaited: string[];
  close: string | null;
  closeSource: Close['source'] | null;
  closeDate: string | null;
  inTheMoneyBy: string | null;
  unknown: string | null;
  automatic: number | null;
  declarations: LiveDeclaration[];
  willExercise: number | null;
  wanted: number | null;
  state: LineState;
  nearTheMoney: boolean;
  /** OCC's own close for the day may yet change what is exercised or assigned. */
  uncertain: boolean;
  /** The same could be said were there no declaration. */
  closeInDoubt: boolean;
  /** Its outcome rests on a price from before the market closed. */
  onIntradayPrice: boolean;
  valueGivenUp: string | null;
  lossTaken: string | null;
  likelyAssigned: number | null;
  exercised: number | null;
  assigned: number | null;
  difference: string | null;
}

export function lineOf(facts: LineFacts, rules: LineRules): Line {
  const { wish, exercised, assigned } = facts;
  const { account, instrument, long, short, multiplier } = facts.position;
  const { declarations, notices, closedLong, closedShort, awaited } = facts.instructed;
  const { close, inTheMoneyBy, perContract, unknown } = facts.valuation;
  const available = Math.max(0, long - notices - closedLong);
  const stillShort = Math.max(0, short - closedShort);
  const { isInTheMoney, nearTheMoney, closeInDoubt } = judge(facts, rules);
  const { willExercise, dependsOnPrice } = outcomeOf(available, isInTheMoney, declarations, rules.secondDeclaration);
  const wanted = wish === 'all' ? available : wish === 'none' ? 0 : wish;
  const automatically = (contracts: number) =>
    isInTheMoney === null && contracts ? null : isInTheMoney ? contracts : 0;
  const dollars = (sign: 1 | -1, contracts: number | null) => {
    if (contracts === 0 || (perContract !== null && Number(perContract) * sign <= 0)) return '0';
    return perContract === null || contracts === null
      ? null
      : new Decimal(perContract).times(sign * contracts).toString();
  };
  // One plain literal: spreading parts into it is slow enough to show on a large worksheet.
  const line: Line = {
    account,
    instrument,
    long,
    short,
    multiplier,
    available,
    awaited,
    close: close?.close ?? null,
    closeSource: close?.source ?? null,
    closeDate: close?.date ?? null,
    inTheMoneyBy,
    unknown,
    automatic: automatically(available),
    declarations,
    willExercise,
    wanted,
    state: stateOf(wanted, willExercise, available, facts.instructed),
    nearTheMoney,
    uncertain: closeInDoubt && dependsOnPrice,
    closeInDoubt,
    onIntradayPrice: Boolean(close?.isIntraday) && dependsOnPrice,
    valueGivenUp: dollars(1, willExercise === null ? null : available - willExercise),
    lossTaken: dollars(-1, willExercise),
    likelyAssigned: automatically(stillShort),
    exercised,
    assigned,
    difference: null,
  };
  line.difference = differenceOf(line, notices);
  return line;
}

function judge(
  { position: { instrument }, valuation: { close, inTheMoneyBy } }: LineFacts,
  { date, threshold, nearPercent }: LineRules,
) {
  if (inTheMoneyBy === null) return { isInTheMoney: null, nearTheMoney: false, closeInDoubt: true };
  const by = new Decimal(inTheMoneyBy);
  const nearTheMoney = by
    .abs()
    .times(100)
    .lte(new Decimal(instrument.strike ?? 0).times(nearPercent));
  const isImplausible = close !== null && doubtAbout(instrument, close.close) === 'doubtful-close';
  const closeInDoubt =
    close !== null && (close.date < date || (close.source !== 'occ' && (nearTheMoney || isImplausible)));
  return { isInTheMoney: by.gte(threshold), nearTheMoney, closeInDoubt };
}

function stateOf(
  wanted: number | null,
  willExercise: number | null,
  available: number,
  { declarations, awaited }: Instructed,
): LineState {
  if (wanted === null) return 'undecided';
  if (wanted === willExercise)
    return !awaited.length && declarations.every(({ status }) => status === 'accepted') ? 'as-wanted' : 'declared';
  return declarations.length || wanted > available ? 'conflict' : 'needs-declaration';
}

/** OCC's report of the day's exercises includes those by notice. */
function differenceOf(line: Line, notices: number): string | null {
  const { exercised, assigned, likelyAssigned, short } = line;
  const expected = line.willExercise ?? line.wanted;
  const said: string[] = [];
  if (exercised !== null && expected !== null && exercised !== expected + notices)
    said.push(`OCC exercised ${exercised}, and the worksheet has ${expected + notices}.`);
  else if (exercised && expected === null)
    said.push(`OCC exercised ${exercised}, which the worksheet could not foresee.`);
  if (assigned !== null && assigned !== (likelyAssigned ?? 0))
    said.push(`OCC assigned ${assigned} of ${short} short, and the worksheet has ${likelyAssigned ?? 'no figure'}.`);
  return said.join(' ') || null;
}

/** The declaration that the decision still needs. To `secure` it is to make it hold whatever OCC's close turns out to be. */
export function neededBy(line: Line, secure: boolean) {
  const { wanted, available, automatic, declarations, closeInDoubt } = line;
  if (wanted === null || declarations.length) return null;
  return declarationFor(available, wanted, automatic === null || (secure && closeInDoubt) ? null : automatic > 0);
}

/** Why what was decided now ends otherwise than it did, unless a new declaration or a first price has brought it about. */
export function changeBetween(before: Line, after: Line): string | undefined {
  if (before.wanted === null || after.wanted === null) return undefined;
  const isShort = after.wanted > after.available && before.wanted <= before.available;
  if (before.willExercise === after.willExercise && !isShort) return undefined;
  const lost = before.declarations.find(({ id }) => !after.declarations.some((live) => live.id === id));
  const isAsWanted = after.willExercise === after.wanted;
  const hasNewDeclaration = after.declarations.length > before.declarations.length - Number(Boolean(lost));
  if (isAsWanted && before.available === after.available && (hasNewDeclaration || before.willExercise === null))
    return undefined;

  const causes = [
    before.available !== after.available && `The position went from ${before.available} to ${after.available}.`,
    before.inTheMoneyBy !== after.inTheMoneyBy &&
      `The close went from ${before.close ?? 'unknown'} to ${after.close ?? 'unknown'}.`,
    lost && `Its declaration, instruction ${lost.id}, was rejected or cancelled.`,
    hasNewDeclaration && `Instruction ${after.declarations.at(-1)?.id} was declared on it.`,
  ];
  const now =
    after.willExercise === null
      ? 'What OCC will exercise is no longer known'
      : `OCC will now exercise ${after.willExercise}`;
  return [...causes, `${now}, and ${after.wanted} ${after.wanted === 1 ? 'is' : 'are'} wanted.`]
    .filter(Boolean)
    .join(' ');
}
