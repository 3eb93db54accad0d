import type { Finding, Place } from '#libs/base/findings';
import type { Instruction, InstructionType } from '#libs/occ/instructions';
import { findings } from './codes.js';

const OWN_IDS: Partial<Record<InstructionType, string>> = {
  allocation: 'allocationId',
  'allocation-response': 'responseId',
  holding: 'requestId',
};

/**
 * Equal for instructions that would have the same effect: a system that sends something twice often gives it a new id.
 * The service stores a digest of this and of `positionOf`, so neither may change.
 */
export function effectOf(instruction: Instruction): object {
  const ownId = OWN_IDS[instruction.type] ?? 'reference';
  return { ...instruction, reference: undefined, remarks: undefined, [ownId]: undefined };
}

/** Equal for instructions on one account's position in one series. */
export function positionOf(instruction: Instruction): unknown[] | undefined {
  const { member, type, subAccount } = instruction.account;
  return 'instrument' in instruction ? [member, type, subAccount, instruction.instrument] : undefined;
}

/** How a finding names another instruction of its file. */
export function labelOf({ sheet, row, line }: Place): string | undefined {
  if (row) return `row ${row} of ${sheet ? `sheet ${sheet} in ` : ''}this file`;
  return line ? `line ${line} of this file` : undefined;
}

export const likelyDuplicate = (
  other: string,
  risk = 'and OCC would act on both. Send this only if both are meant.',
): Finding => findings.warning('likely-duplicate', '', `It has the same content as ${other}, ${risk}`);

/** An allocation and the response to a give-up each go by the allocation's id. */
export function repeatedAllocationId({ type }: Instruction, other: string): Finding {
  if (type === 'allocation') {
    const message = `This is also the id of ${other}, so neither OCC nor the other firm can tell them apart. Give it another.`;
    return findings.warning('repeated-allocation-id', 'allocationId', message);
  }
  const message = `This give-up is already answered by ${other}. It takes one claim or one reject.`;
  return findings.warning('repeated-response', 'allocationId', message);
}
