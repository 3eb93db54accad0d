import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { chunked } from '#libs/base/collections';
import { type Finding, hasErrors, isError } from '#libs/base/findings';
import { checkInstruction, type CheckOptions } from '#libs/occ/instructions';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import { lock, lockShared, nextIds, rows, type Transaction } from '../../platform/database/sql.js';
import { FirmSettings } from '../../platform/firm/firm.settings.js';
import { invalid, Problem } from '../../platform/http/problem.js';
import type { InstructionEntity } from '../lifecycle/instruction.entity.js';
import { IS_LIVE } from '../lifecycle/status.js';
import { weigh } from './approval-rules.js';
import { ApprovalSettings } from './approval.settings.js';
import { Candidate, type Screen, type Submitter } from './candidate.js';
import { findings } from './codes.js';
import { daysOfExercise } from './contradictions.screen.js';
import { furtherDeclarations } from './declarations.screen.js';
import { insertFewInstructions, insertInstructions } from './insert-instructions.js';
import { InstructionsSettings } from './instructions.settings.js';
import { intakesOf, locksOf } from './locks.js';
import { ownMembers } from './members.screen.js';
import { newInstruction } from './new-instruction.js';
import { releaseReferences, takenReferences } from './references.screen.js';
import { likelyDuplicates, repeatedAllocationIds } from './repeats.screen.js';

const ROWS_AT_ONCE = 250;

type StoredListener = (tx: Transaction, candidates: Candidate[]) => Promise<void>;
type RepairListener = (tx: Transaction, original: InstructionEntity, repair: InstructionEntity) => Promise<void>;

/** The one way into the queue, for single instructions, uploads, repairs, claims and allocations alike. */
@Injectable()
export class Intake {
  private readonly screens: Screen[];
  private readonly storedListeners: StoredListener[] = [];
  private readonly repairListeners: RepairListener[] = [];

  constructor(
    private readonly days: BusinessDays,
    private readonly clock: Clock,
    private readonly settings: InstructionsSettings,
    private readonly approvals: ApprovalSettings,
    firm: FirmSettings,
  ) {
    this.screens = [
      ownMembers(firm.members),
      takenReferences,
      likelyDuplicates,
      repeatedAllocationIds,
      furtherDeclarations(settings.instructions.secondDeclaration),
      daysOfExercise(days.calendar),
    ];
  }

  /** Lets another feature check instructions before they are queued. */
  addScreen(screen: Screen): void {
    this.screens.push(screen);
  }

  /** Lets another feature pass on to a repair what it keeps of the original, or refuse it. */
  onRepair(listener: RepairListener): void {
    this.repairListeners.push(listener);
  }

  /** Lets another feature learn, in the same transaction, of instructions that have been stored. */
  onStored(listener: StoredListener): void {
    this.storedListeners.push(listener);
  }

  get secondDeclaration() {
    return this.settings.instructions.secondDeclaration;
  }

  checkOptions(): CheckOptions {
    const { extraExchanges, requireQuantityWithAll } = this.settings.instructions;
    const today = this.days.current();
    return { businessDate: today, today, calendar: this.days.calendar, extraExchanges, requireQuantityWithAll };
  }

  /** Throws a 422 problem for what is no valid instruction. */
  check(value: unknown, submitter: Submitter): Candidate {
    const { instruction, findings } = checkInstruction(value, this.checkOptions());
    if (!instruction) throw invalid(findings);
    return new Candidate(instruction, findings, submitter);
  }

  /** Checks, screens and queues all of `values`, or throws a problem. For features that build instructions. */
  submit(tx: Transaction, values: unknown[], submitter: Submitter): Promise<InstructionEntity[]> {
    return this.admit(
      tx,
      values.map((value) => this.check(value, submitter)),
    );
  }

  /** The same for the repair of a rejected instruction. An allocation stays part of the whole that it came from. */
  async repair(
    tx: Transaction,
    original: InstructionEntity,
    value: unknown,
    submitter: Submitter,
  ): Promise<InstructionEntity> {
    const candidate = this.check(value, submitter);
    candidate.repairOf = original;
    if (requestJoinedBy(candidate)) candidate.joins = await liveContracts(tx, original);
    const [repair] = (await this.admit(tx, [candidate])) as [InstructionEntity];
    for (const listener of this.repairListeners) await listener(tx, original, repair);
    return repair;
  }

  /** Adds to the candidates' findings what only the service knows. */
  async screen(db: EntityManager, candidates: Candidate[]): Promise<void> {
    // The other screens would tell a caller of instructions that it may not see.
    const allowed = candidates.filter(isAllowed);
    const judged = new Map<string, Finding[]>();
    for (const candidate of allowed) {
      const { instruction } = candidate;
      const { type, businessDate } = instruction;
      const contractDate = 'instrument' in instruction ? instruction.instrument.contractDate : undefined;
      const force = Boolean(candidate.submitter.lateReason);
      const key = `${type} ${businessDate} ${force} ${contractDate}`;
      if (!judged.has(key)) judged.set(key, this.days.judge(type, businessDate, force, contractDate));
      judged.get(key)?.forEach((finding) => candidate.report(finding));
    }
    for (const screen of this.screens) await screen(db, allowed);
  }

  /** Sets `approvalReason` on screened candidates. Storing them does so too. */
  weigh(candidates: Candidate[]): void {
    weigh(this.approvals.approval, candidates);
  }

  /** Stores screened candidates, in order. */
  enqueue(tx: Transaction, candidates: Candidate[]): Promise<InstructionEntity[]> {
    return this.store(tx, candidates, (instruction) => instruction);
  }

  /** The same for an upload or a worksheet, which is too large to keep its rows in memory. */
  enqueueMany(tx: Transaction, candidates: Candidate[], uploadId?: string) {
    return this.store(tx, candidates, ({ id, status }) => ({ id, status }), uploadId);
  }

  private async admit(tx: Transaction, candidates: Candidate[]): Promise<InstructionEntity[]> {
    await lockShared(tx, intakesOf(candidates));
    await lock(tx, ...candidates.flatMap(locksOf));
    await this.screen(tx, candidates);
    const refused = candidates.find(({ findings }) => hasErrors(findings));
    if (refused) throw refusal(refused.findings);
    return this.enqueue(tx, candidates);
  }

  private async store<Kept>(
    tx: Transaction,
    candidates: Candidate[],
    keep: (instruction: InstructionEntity) => Kept,
    uploadId?: string,
  ) {
    const kept: Kept[] = [];
    if (!candidates.length) return kept;
    const ids = await nextIds(tx, 'instructions', candidates.length);
    const now = this.clock.now();
    this.weigh(candidates);
    await releaseReferences(tx, candidates, ids);
    const requestIds = new Map<Candidate | undefined, string>();
    const admit = (candidate: Candidate) => {
      const id = ids[kept.length] ?? '';
      if (candidate.whole === candidate) requestIds.set(candidate, id);
      const admission = { id, now, uploadId, requestId: requestIds.get(candidate.whole) ?? requestJoinedBy(candidate) };
      const instruction = newInstruction(candidate, admission);
      kept.push(keep(instruction));
      return instruction;
    };
    function* chunks() {
      for (const chunk of chunked(candidates, ROWS_AT_ONCE)) yield chunk.map(admit);
    }
    if (candidates.length > ROWS_AT_ONCE) await insertInstructions(tx, chunks(), now);
    else await insertFewInstructions(tx, candidates.map(admit), now);
    for (const listener of this.storedListeners) await listener(tx, candidates);
    return kept;
  }
}

const requestJoinedBy = ({ repairOf, instruction, member }: Candidate): string | null =>
  instruction.type === 'allocation' && repairOf?.member === member ? repairOf.requestId : null;

async function liveContracts(tx: Transaction, { requestId }: InstructionEntity): Promise<number> {
  const select = `SELECT sum((instruction ->> 'quantity')::bigint)::float8 FROM instructions WHERE request_id = $1 AND ${IS_LIVE}`;
  return (await rows<{ sum: number | null }>(tx, select, [requestId]))[0]?.sum ?? 0;
}

function isAllowed(candidate: Candidate): boolean {
  if (candidate.submitter.caller.sees(candidate.member)) return true;
  candidate.report(
    findings.error('member-not-allowed', 'account.member', `You may not act for clearing member ${candidate.member}.`),
  );
  return false;
}

/** The problem for a candidate that screening found errors in. */
export function refusal(found: Finding[]): Problem {
  const only = (code: string) => found.filter(isError).every((error) => error.code === code);
  const { message } = invalid(found);
  return new Problem(only('member-not-allowed') ? 403 : only('reference-taken') ? 409 : 422, message, found);
}
