import type { Acknowledgement } from '#libs/occ/dds';
import { TYPE_DESCRIPTORS } from '#libs/occ/instructions';
import { type Answer, type Decision, hasHeard, isUndecided, stageOf, type Tracked } from './case.js';
import type { Outcome } from './meanings.js';

const ANSWERED_BY: Record<string, Acknowledgement['type']> = {
  PosMntReq: 'position-maintenance-report',
  TrdCaptRpt: 'trade-capture-report',
  AllocInstrctn: 'allocation-report',
  AllocRptAck: 'allocation-report',
};

/**
 * What an answer does to the instruction that an operator says it is for, or why it cannot be for that one.
 * Only an answer that was held as `disputed` with this instruction overrules one that it has had.
 */
export function decideByHand(
  answer: Answer,
  kind: Acknowledgement['type'],
  about: Tracked,
  disputed: boolean,
): Decision | string {
  const { id, instruction, status, presumed, delivery } = about;
  const { type, account } = instruction;
  const { outcome, member = account.member } = answer;
  const stage = stageOf(answer);
  const isToReceiver = answer.terms.type === 'allocation-response';
  if (!stage)
    return "Its codes say nothing that is understood. Record the instruction's outcome, and dismiss the answer.";
  if (ANSWERED_BY[TYPE_DESCRIPTORS[type].message] !== kind || isToReceiver !== (type === 'allocation-response'))
    return `This ${kind} cannot answer instruction ${id}, which is of the type ${type}.`;
  if (member !== account.member)
    return `It is for member ${member}, and instruction ${id} is member ${account.member}'s.`;
  if (delivery === 'unsent')
    return `Instruction ${id} has not been sent. If the same was keyed in at OCC, stop the instruction and dismiss the answer.`;
  if (hasHeard(about, stage) && !disputed) return `Instruction ${id} has had its answer, and is ${status}.`;
  const changesNothing = (outcome === status && !presumed) || (stage === 'interim' && !isUndecided(about));
  return { status: 'matched', about, to: changesNothing ? undefined : outcome };
}

/** Whether this status goes against OCC's last word on the instruction. */
export function contradictsOcc({ heard, status }: Tracked, wanted: Outcome): boolean {
  if (wanted === status) return false;
  const said = heard.filter((each) => stageOf(each) !== 'interim').map(({ outcome }) => outcome);
  return said.includes('cancelled') ? wanted !== 'cancelled' : said.some((outcome) => outcome !== wanted);
}
