import { hash } from 'node:crypto';
import type { EntityManager } from 'typeorm';
import type { Finding, Place } from '#libs/base/findings';
import { positionKey, type Stake } from '#libs/occ/book';
import type { Instruction } from '#libs/occ/instructions';
import { effectOf, labelOf } from '#libs/occ/screening';
import type { Caller } from '../../platform/http/caller.js';
import type { InstructionEntity } from '../lifecycle/instruction.entity.js';

/** One for each request. */
export interface Submitter {
  caller: Caller;
  /** Forces an instruction that is past its cut-off. */
  lateReason?: string;
  /** Whose references may be taken over: those of one cancelled instruction, or of an upload's. */
  replaces?: { instructionId?: string; uploadId?: string };
  /** What it submits makes one whole, to be approved together and on its total. */
  isWhole?: boolean;
}

/** A valid instruction on its way into the queue. */
export class Candidate {
  readonly member: string;
  /** Equal for instructions that would have the same effect. */
  readonly fingerprint: string;
  /** Equal for instructions on one account's position in one series. */
  readonly positionKey: string | null;
  /** The rejected instruction that it repairs. */
  repairOf?: InstructionEntity;
  /** The contracts of the live instructions that it joins, if it repairs one of a whole. */
  joins = 0;
  /** The cancelled instruction whose reference it takes over. */
  replaces?: string;
  /** What it decides, if it is an exercise or a declaration. */
  stake?: Stake;
  /** The positions that it was checked against, such as "your table of 2026-12-21". */
  checkedAgainst?: string;
  /** Why it must wait for a second person. */
  approvalReason?: string;
  /** The first of the candidates that make one whole with it. */
  whole?: Candidate;

  constructor(
    readonly instruction: Instruction,
    readonly findings: Finding[],
    readonly submitter: Submitter,
    /** Where it stands in its file. */
    readonly place?: Place,
  ) {
    this.member = instruction.account.member;
    this.fingerprint = digest(effectOf(instruction));
    this.positionKey = 'instrument' in instruction ? positionKey(instruction.account, instruction.instrument) : null;
  }

  report(finding: Finding): void {
    this.findings.push({ ...finding, ...this.place });
  }

  /** How a finding about another instruction names this one. */
  get label(): string {
    return labelOf(this.place ?? {}) ?? 'another instruction submitted at the same moment';
  }
}

const digest = (value: unknown): string => hash('sha256', JSON.stringify(value), 'buffer').readBigInt64BE().toString();

/** A check against what the service knows. It reports on the candidates, which come in the order submitted. */
export type Screen = (db: EntityManager, candidates: Candidate[]) => Promise<void> | void;
