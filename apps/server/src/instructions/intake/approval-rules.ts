import type { Finding } from '#libs/base/findings';
import type { Instruction } from '#libs/occ/instructions';
import type { ApprovalSettings } from './approval.settings.js';

/** Why the instruction needs a second person, if it does. */
export function approvalReason(
  { rules, duplicates }: ApprovalSettings['approval'],
  instruction: Instruction,
  findings: Finding[],
): string | undefined {
  if (duplicates && findings.some(({ code }) => code === 'likely-duplicate'))
    return 'A likely duplicate needs approval.';
  const quantity = contractsOf(instruction);
  const rule = rules.find(
    ({ type = instruction.type, minQuantity = 0 }) => type === instruction.type && quantity >= minQuantity,
  );
  return (
    rule &&
    `Every ${rule.type ?? 'instruction'}${rule.minQuantity ? ` of ${rule.minQuantity} contracts or more` : ''} needs approval.`
  );
}

function contractsOf(instruction: Instruction): number {
  if (instruction.type === 'gross-position-adjustment')
    return instruction.longQuantity ?? instruction.shortQuantity ?? 0;
  // A declaration for the whole position may be of any size.
  return 'all' in instruction && instruction.all ? Infinity : (instruction.quantity ?? 0);
}
