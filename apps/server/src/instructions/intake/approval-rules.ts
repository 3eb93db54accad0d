import { groupBy, sum } from '#libs/base/collections';
import type { ApprovalSettings } from './approval.settings.js';
import type { Candidate } from './candidate.js';

type Rules = ApprovalSettings['approval'];

/** Tells each screened candidate why it must wait for a second person, if it must, and with which others. */
export function weigh(rules: Rules, candidates: Candidate[]): void {
  const hasSizes = rules.rules.some(({ minQuantity, minDollars }) => minQuantity ?? minDollars);
  for (const request of groupBy(candidates, ({ submitter }) => submitter).values()) {
    const lots = groupBy(request, (candidate) => wholeOf(candidate) ?? (hasSizes ? positionOf(candidate) : ''));
    for (const lot of lots.values()) weighLot(rules, lot);
  }
}

function weighLot(rules: Rules, lot: Candidate[]): void {
  const total = {
    contracts: sum(lot.map((candidate) => contractsAtStake(candidate) + candidate.joins)),
    dollars: sum(lot.map(dollarsAtStake)),
  };
  for (const candidate of lot)
    candidate.approvalReason = forWarning(rules, candidate) ?? forRule(rules, candidate, total);

  const [first] = lot;
  if (!first || lot.length === 1 || !wholeOf(first)) return;
  const reason = lot.find(({ approvalReason }) => approvalReason)?.approvalReason;
  for (const candidate of lot) {
    candidate.whole = first;
    candidate.approvalReason ??= reason && `It is approved with the rest of its request. ${reason}`;
  }
}

/** An average price is true only of all the allocations that share it. */
function wholeOf({ instruction, member, submitter }: Candidate): string | undefined {
  if (submitter.isWhole) return 'request';
  if (instruction.type !== 'allocation' || !instruction.averagePriced) return undefined;
  const { instrument, tradeDate, side, price } = instruction;
  return JSON.stringify([member, instrument, tradeDate, side, price]);
}

/** What a request does to one position counts together, so that splitting it gets past no rule. */
const positionOf = (candidate: Candidate) =>
  candidate.positionKey
    ? `${candidate.instruction.type} ${candidate.instruction.businessDate} ${candidate.positionKey}`
    : candidate;

function forWarning({ duplicates, warnings }: Rules, { findings }: Candidate): string | undefined {
  if (duplicates && findings.some(({ code }) => code === 'likely-duplicate'))
    return 'A likely duplicate needs approval.';
  const warning = findings.find(({ code }) => warnings.includes(code));
  return warning && `The warning ${warning.code} needs approval.`;
}

function forRule(
  { rules }: Rules,
  candidate: Candidate,
  { contracts, dollars }: Record<'contracts' | 'dollars', number>,
): string | undefined {
  const own = candidate.instruction.type;
  const rule = rules.find(
    ({ type = own, minQuantity = 0, minDollars = 0 }) =>
      type === own && contracts >= minQuantity && dollars >= minDollars,
  );
  if (!rule) return undefined;
  const { type = 'instruction', minQuantity, minDollars } = rule;
  const size = minQuantity ? ` of ${minQuantity} contracts or more` : '';
  const worth = minDollars ? ` that gives up or loses $${minDollars.toLocaleString('en-US')} or more` : '';
  const said = [
    `Every ${type}${size}${worth} needs approval.`,
    minQuantity && contracts === Infinity && 'This one decides a whole position, which may be of any size.',
    minQuantity &&
      contracts < Infinity &&
      contracts > contractsAtStake(candidate) &&
      `Its request comes to ${contracts}.`,
    minDollars && dollars === Infinity && 'What this one is worth is not known.',
  ];
  return said.filter(Boolean).join(' ');
}

/** Only to compare with a bound, for which a float will do. What is not known may be any amount. */
const dollarsAtStake = ({ stake }: Candidate): number =>
  stake ? Number(stake.valueGivenUp ?? Infinity) + Number(stake.lossTaken ?? Infinity) : 0;

function contractsAtStake({ instruction, stake }: Candidate): number {
  if (stake?.contracts != null) return stake.contracts;
  switch (instruction.type) {
    case 'gross-position-adjustment':
      return instruction.longQuantity ?? instruction.shortQuantity ?? 0;
    // It abandons every contract that it does not name.
    case 'expiring-exercise':
      return Infinity;
    case 'do-not-exercise':
      return instruction.all ? Infinity : (instruction.quantity ?? 0);
    // These state what is to be left, so none means all.
    case 'position-change':
    case 'holding':
      return instruction.quantity || Infinity;
    default:
      return instruction.quantity;
  }
}
