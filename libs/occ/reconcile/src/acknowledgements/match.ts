import { groupBy } from '#libs/base/collections';
import {
  type Answer,
  awaits,
  type Decision,
  type Heard,
  type Rules,
  type Stage,
  stageOf,
  type Tracked,
} from './case.js';
import { ambiguity, firstWord, laterWord, nobodysWord } from './effect.js';
import { Shelf } from './fit.js';
import { pair } from './twins.js';

/**
 * Decides each answer, given in the order that they came, against the instructions that have its key, oldest first.
 * The decisions are in the order in which they take effect. Neither argument is changed.
 */
export function matchAnswers<Given extends Answer>(
  answers: Given[],
  instructions: Tracked[],
  { oldestFirst = false, exercisesAcceptedTwice = false }: Partial<Rules> = {},
): Map<Given, Decision> {
  const shelves = shelve(instructions.map((tracked) => ({ ...tracked })));
  const decisions = new Map<Given, Decision>();
  // An answer with an id goes first, since it may leave one instruction for an answer that has none.
  const byIdFirst = answers.toSorted((a, b) => Number(b.byId) - Number(a.byId));
  for (const [key, ofKey] of groupBy(byIdFirst, (answer) => answer.key))
    new Hearing(ofKey, new Shelf(shelves.get(key) ?? []), decisions, { oldestFirst, exercisesAcceptedTwice }).hold();
  return decisions;
}

/** The instructions that an operator would choose among: those that fit, or else any with its key. */
export function candidatesOf(answer: Answer, instructions: Tracked[]): Tracked[] {
  const ofKey = shelve(instructions).get(answer.key) ?? [];
  const fits = new Shelf(ofKey).fitting(answer, () => true);
  return fits.length ? fits : ofKey.filter(({ instruction }) => instruction.account.member === answer.member);
}

function shelve(instructions: Tracked[]): Map<string | null, Tracked[]> {
  const entries = instructions.flatMap((tracked) => tracked.keys.map((key) => ({ key, tracked })));
  const groups = [...groupBy(entries, ({ key }) => key)];
  return new Map(groups.map(([key, group]) => [key, group.map(({ tracked }) => tracked)]));
}

/** Answers that say the same, and fit the same instructions. */
interface Cohort {
  first: Answer;
  open: Answer[];
  fits: Tracked[];
}

/** The answers of one key. It keeps the instructions up to date as it decides. */
class Hearing {
  /** Whose each final answer was, so that a correction of it goes the same way. */
  private readonly owners = new Map<string, Tracked>();

  constructor(
    private readonly answers: Answer[],
    private readonly shelf: Shelf,
    private readonly decisions: Map<Answer, Decision>,
    private readonly rules: Rules,
  ) {
    for (const tracked of shelf.all) for (const heard of tracked.heard) this.remember(heard, tracked);
  }

  hold(): void {
    const cohorts = this.cohorts();
    this.settle(cohorts, 'interim');
    for (const cohort of cohorts) this.setContestedAside(cohort);
    for (const stage of ['final', 'reversal'] as const) this.settle(cohorts, stage);
    for (const cohort of cohorts) this.conclude(cohort);
  }

  private cohorts(): Cohort[] {
    const cameAt = firstComings(this.shelf.all);
    const likeness = (answer: Answer) =>
      JSON.stringify([answer.meaning, answer.businessDate, cameAt(answer), answer.terms, answer.hints]);
    const readable = this.answers.filter((answer) => {
      const unreadable = unreadableOf(answer);
      if (unreadable) this.decisions.set(answer, unreadable);
      return !unreadable;
    });
    return [...groupBy(readable, likeness).values()].map((open) => {
      const first = open[0] as Answer;
      const wasAtOcc = ({ delivery, leftAt }: Tracked) => delivery !== 'unsent' && leftAt <= cameAt(first);
      return { first, open, fits: this.shelf.fitting(first, wasAtOcc) };
    });
  }

  /** Each pair may leave fewer instructions for other answers, so it goes round until nothing more is certain. */
  private settle(all: Cohort[], stage: Stage): void {
    const cohorts = all.filter(({ first }) => stageOf(first) === stage);
    for (let isGaining = cohorts.length > 0; isGaining;) {
      for (const cohort of cohorts) this.followUp(cohort);
      const taken = new Set<Tracked>();
      for (const { answers, awaiting } of this.pools(cohorts, stage)) {
        if (awaiting.some((tracked) => taken.has(tracked))) continue;
        for (const [answer, tracked] of pair(answers, awaiting, this.rules.oldestFirst)) {
          this.decide(answer, firstWord(answer, tracked), tracked);
          taken.add(tracked);
        }
      }
      isGaining = taken.size > 0;
    }
  }

  /** The open answers by the instructions that may still be theirs, the fewest first. */
  private pools(cohorts: Cohort[], stage: Stage) {
    const claims = cohorts
      .map((cohort) => ({ answers: this.stillOpen(cohort), fits: cohort.fits }))
      .filter(({ answers }) => answers.length)
      .map(({ answers, fits }) => ({ answers, awaiting: fits.filter((tracked) => awaits(tracked, stage)) }));
    return [...groupBy(claims, ({ awaiting }) => awaiting.map(({ id }) => id).join()).values()]
      .map((alike) => ({
        answers: distinctEvents(alike.flatMap(({ answers }) => answers)),
        awaiting: alike[0]?.awaiting ?? [],
      }))
      .sort((a, b) => a.awaiting.length - b.awaiting.length);
  }

  /** A correction, or "completed" after "accepted", is more of an answer that was had. It is not a twin's. */
  private followUp(cohort: Cohort): void {
    const { meaning, outcome } = cohort.first;
    const open = this.stillOpen(cohort);
    if (!open.length) return;
    const isHalfway = ({ heard }: Tracked) =>
      heard.some((each) => each.outcome === outcome) && !heard.some((each) => each.meaning === meaning);
    const halfway = outcome === 'rejected' ? [] : cohort.fits.filter(isHalfway);
    for (const answer of open) {
      const owner =
        (stageOf(answer) === 'final' && this.owners.get(`${answer.member ?? ''} ${answer.report}`)) || halfway.shift();
      if (owner) this.decide(answer, laterWord(answer, [owner], this.rules), owner);
    }
  }

  /** Where both firms of a give-up are ours, a reject may be of the allocation or of the response to it. */
  private setContestedAside(cohort: Cohort): void {
    const { meaning, terms, member, contraMember } = cohort.first;
    if (meaning !== 'rejected' || !cohort.fits.length || !terms.type) return;
    const isSender = terms.type === 'allocation';
    const out = (type: string, owner?: string) =>
      this.shelf.all.filter(
        ({ instruction, delivery }) =>
          instruction.type === type && instruction.account.member === owner && delivery !== 'unsent',
      );
    const responses = out('allocation-response', isSender ? contraMember : member);
    if (responses.every(({ status, presumed }) => status === 'accepted' && !presumed)) return;
    const mayBeInvalid = out('allocation', isSender ? member : contraMember).some(({ heard }) => !heard.length);
    if (!mayBeInvalid && !isSender) return;
    const decision: Decision = mayBeInvalid
      ? { status: 'ambiguous', explanation: "It may reject the allocation or the other member's response to it." }
      : { status: 'unrelated', explanation: "It rejects the other member's response, not the allocation." };
    for (const answer of cohort.open) this.decisions.set(answer, decision);
  }

  private conclude(cohort: Cohort): void {
    const { first, fits } = cohort;
    const open = this.stillOpen(cohort);
    if (!open.length) return;
    const stage = stageOf(first) as Stage;
    const awaiting = fits.filter((tracked) => awaits(tracked, stage));
    // A pending answer that could move none of them needs no owner.
    const isMoot =
      stage === 'interim' && fits.every(({ status, presumed }) => !presumed && !['batched', 'sent'].includes(status));
    for (const answer of open) {
      if (!fits.length) this.decide(answer, nobodysWord(answer, this.shelf));
      else if (awaiting.length && !isMoot) this.decide(answer, ambiguity(awaiting));
      else this.decideLater(answer, fits);
    }
  }

  /** It is noted with its instruction, so that the next answer of the same file is judged knowing of it. */
  private decideLater(answer: Answer, fits: Tracked[]): void {
    const decision = laterWord(answer, fits, this.rules);
    this.decide(answer, decision, this.rules.exercisesAcceptedTwice ? decision.about : undefined);
  }

  private stillOpen(cohort: Cohort): Answer[] {
    cohort.open = cohort.open.filter((answer) => !this.decisions.has(answer));
    return cohort.open;
  }

  private decide(answer: Answer, decision: Decision, owner?: Tracked): void {
    this.decisions.set(answer, { ...decision, about: decision.about && { ...decision.about } });
    if (!owner || !['matched', 'repeated'].includes(decision.status)) return;
    owner.heard = [...owner.heard, answer];
    this.remember(answer, owner);
    if (decision.to) Object.assign(owner, { status: decision.to, presumed: false });
  }

  private remember(heard: Heard, owner: Tracked): void {
    if (!heard.report || stageOf(heard) !== 'final') return;
    // Two members' keys can each hand in a report under one id. An answer may also name no member.
    for (const member of [owner.instruction.account.member, '']) this.owners.set(`${member} ${heard.report}`, owner);
  }
}

function unreadableOf({ aside, outcome }: Answer): Decision | undefined {
  if (aside) return { status: 'unrelated', explanation: aside };
  if (!outcome) return { status: 'unmatched', explanation: 'Its codes are not in the table of what codes mean.' };
  return undefined;
}

/** An answer with the stamp of one that was had is as old as that one, whatever its `RptID`. */
function firstComings(instructions: Tracked[]): (answer: Answer) => number {
  const stamped = instructions.flatMap(({ heard }) => heard).filter(({ time }) => time);
  const comings = new Map(
    stamped.sort((a, b) => b.cameAt - a.cameAt).map((each) => [each.meaning + each.time, each.cameAt]),
  );
  return ({ meaning, time, cameAt }) => Math.min(cameAt, comings.get(meaning + time) ?? cameAt);
}

/** One version of each report, and one word for acceptance, so that no instruction's answer counts twice. */
function distinctEvents(answers: Answer[]): Answer[] {
  const word = answers.find(({ outcome }) => outcome !== 'rejected')?.meaning;
  const counted = answers.filter(({ outcome, meaning }) => outcome === 'rejected' || meaning === word);
  const reports = groupBy(
    counted.sort((a, b) => a.cameAt - b.cameAt),
    (answer) => answer.report ?? answer,
  );
  return [...reports.values()].flatMap((versions) => versions.slice(0, 1));
}
