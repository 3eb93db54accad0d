// What an answer does, once it is known whose it is or that it is nobody's.
import { type Answer, type Decision, hasHeard, isUndecided, named, type Rules, stageOf, type Tracked } from './case.js';
import type { Shelf } from './fit.js';

/** The first answer of its stage for this instruction. */
export function firstWord(answer: Answer, about: Tracked): Decision {
  const { outcome: to } = answer;
  const { id, status, delivery, batchId, presumed } = about;
  if (delivery === 'disowned') {
    const explanation = `It fits instruction ${id}, whose batch ${batchId} was settled as not sent. OCC may have that batch.`;
    return { status: 'conflicting', about, explanation };
  }
  if (to === status && !presumed) return { status: 'matched', about };
  if (isUndecided(about) || (to === 'cancelled' && status === 'accepted')) return { status: 'matched', about, to };
  return to === 'pending-contra' ? { status: 'matched', about } : contradiction(answer, about);
}

/** Every instruction that it fits has had its answer of this stage. */
export function laterWord(answer: Answer, fits: Tracked[], rules: Rules): Decision {
  const about = fits.findLast((tracked) => addsNothing(answer, tracked));
  if (!about) return contradiction(answer, fits.at(-1) as Tracked);
  const uncleared = rules.exercisesAcceptedTwice && isSecondAcceptance(answer, fits) && fits.find(isYetToClear);
  if (uncleared) return { status: 'repeated', about: uncleared };
  if (!isSecondAcceptance(answer, fits)) return { status: 'repeated', about };
  const explanation = `It fits ${named(fits)}, which OCC had already accepted at another time. OCC may have it twice.`;
  return { status: 'unmatched', explanation };
}

const isYetToClear = ({ instruction, status, heard }: Tracked): boolean =>
  instruction.type === 'exercise' && status === 'accepted' && new Set(heard.map(({ time }) => time)).size === 1;

function addsNothing(answer: Answer, tracked: Tracked): boolean {
  if (stageOf(answer) !== 'final' || tracked.status === answer.outcome) return true;
  if (tracked.status !== 'cancelled' || !hasHeard(tracked, 'reversal')) return false;
  // It was overtaken by the reversal, unless its stamp says otherwise.
  const isAfter = (time?: string | null) => Date.parse(answer.time ?? '') > Date.parse(time ?? '');
  return (
    answer.outcome === 'rejected' || !tracked.heard.some((each) => stageOf(each) === 'reversal' && isAfter(each.time))
  );
}

/** A repeat keeps its time stamp. What has an id cannot take effect twice. */
function isSecondAcceptance({ outcome, byId, time, meaning, report }: Answer, fits: Tracked[]): boolean {
  if (outcome !== 'accepted' || byId || !time) return false;
  const earlier = fits.flatMap(({ heard }) => heard).filter((each) => each.meaning === meaning);
  return earlier.length > 0 && earlier.every((each) => each.time && each.time !== time && each.report !== report);
}

function contradiction({ meaning }: Answer, about: Tracked): Decision {
  const explanation = `It says "${meaning}" of instruction ${about.id}, which is already ${about.status}.`;
  return { status: 'conflicting', about, explanation };
}

export const ambiguity = (awaiting: Tracked[]): Decision => ({
  status: 'ambiguous',
  explanation:
    awaiting.length > 1
      ? `It fits ${named(awaiting)} equally, and the answers so far do not tell which.`
      : `It fits ${named(awaiting)}, and so does an answer that says otherwise.`,
});

/** It fits nothing that OCC can have had when it came. */
export function nobodysWord(answer: Answer, shelf: Shelf): Decision {
  const isLive = ({ status }: Tracked) => status !== 'cancelled';
  const alike = shelf.fitting(answer, isLive);
  if (alike.length) return earlyWord(answer, alike);
  if (answer.isOfExpiry) return { status: 'unrelated', explanation: 'It reports what OCC exercised at expiry.' };
  const isResponse = (tracked: Tracked) =>
    tracked.instruction.type === 'allocation-response' && tracked.instruction.account.member === answer.member;
  if (answer.terms.type === 'allocation-response' && !shelf.all.some((each) => isResponse(each) && isUndecided(each)))
    return { status: 'unrelated', explanation: 'It tells of a give-up that was not answered from here.' };
  return { status: 'unmatched', explanation: 'No instruction fits it. It may have been keyed in at OCC.' };
}

/** Once the instruction is sent, such an acceptance stands in for its own, until that comes or an operator decides. */
function earlyWord({ outcome, lastInstructionId }: Answer, alike: Tracked[]): Decision {
  const risk = 'It may have been keyed in at OCC, which would then get it twice.';
  if (alike.every(({ delivery }) => delivery === 'unsent'))
    return { status: 'unmatched', explanation: `It fits ${named(alike)}, not yet sent. ${risk}` };
  const decision: Decision = { status: 'unmatched', explanation: `It came before ${named(alike)} left. ${risk}` };
  const [about, ...others] = alike.filter(({ id }) => Number(id) <= lastInstructionId);
  if (outcome !== 'accepted' || !about || others.length) return decision;
  return { ...decision, about, to: about.status === 'sent' ? 'accepted' : undefined };
}
