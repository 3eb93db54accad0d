import { writeMessage } from '#libs/occ/instructions';
import { matchKeys } from '#libs/occ/reconcile';
import type { InstructionEntity } from '../lifecycle/instruction.entity.js';
import type { Candidate } from './candidate.js';

interface Admission {
  id: string;
  now: Date;
  uploadId?: string;
  requestId: string | null;
}

export function newInstruction(candidate: Candidate, { id, now, uploadId, requestId }: Admission): InstructionEntity {
  const { instruction, findings, member, fingerprint, positionKey, submitter, approvalReason } = candidate;
  const isLate = findings.some(({ code }) => code === 'after-cut-off');
  const [matchKey, secondKey = null] = matchKeys(instruction);
  return {
    id,
    status: approvalReason ? 'pending-approval' : 'queued',
    statusReason: approvalReason ?? null,
    type: instruction.type,
    member,
    businessDate: instruction.businessDate,
    reference: instruction.reference ?? null,
    symbol: 'instrument' in instruction ? instruction.instrument.symbol : null,
    instruction,
    fixml: writeMessage(instruction),
    findings,
    stake: candidate.stake ?? null,
    fingerprint,
    positionKey,
    matchKey,
    secondKey,
    presumed: false,
    repairOf: null,
    repairedBy: null,
    disputed: false,
    replaces: candidate.replaces ?? null,
    replacedBy: null,
    requestId,
    heldLate: false,
    lateReason: isLate ? (submitter.lateReason ?? null) : null,
    uploadId: uploadId ?? null,
    batchId: null,
    batchLine: null,
    submittedBy: submitter.caller.name,
    onBehalfOf: submitter.caller.onBehalfOf,
    confined: Boolean(submitter.caller.members),
    submittedAt: now,
    updatedAt: now,
  };
}
