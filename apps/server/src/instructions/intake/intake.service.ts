import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { chunked } from '#libs/base/collections';
import { type Finding, hasErrors, isError } from '#libs/base/findings';
import { checkInstruction, type CheckOptions } from '#libs/occ/instructions';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import { lock, nextIds, type Transaction } from '../../platform/database/sql.js';
import { invalid, Problem } from '../../platform/http/problem.js';
import type { InstructionEntity } from '../lifecycle/instruction.entity.js';
import { approvalReason } from './approval-rules.js';
import { ApprovalSettings } from './approval.settings.js';
import { Candidate, type Screen, type Submitter } from './candidate.js';
import { findings } from './codes.js';
import { contraryDeclarations, wrongDayOfExercise } from './contradictions.screen.js';
import { insertFewInstructions, insertInstructions } from './insert-instructions.js';
import { InstructionsSettings } from './instructions.settings.js';
import { newInstruction } from './new-instruction.js';
import { likelyDuplicates, takenReferences } from './repeats.screen.js';

const ROWS_AT_ONCE = 250;

/** The one way into the queue, for single instructions, uploads, repairs, claims and allocations alike. */
@Injectable()
export class Intake {
  private readonly screens: Screen[];

  constructor(
    private readonly days: BusinessDays,
    private readonly clock: Clock,
    private readonly settings: InstructionsSettings,
    private readonly approvals: ApprovalSettings,
  ) {
    this.screens = [takenReferences, likelyDuplicates, contraryDeclarations, wrongDayOfExercise(days.calendar)];
  }

  /** Lets another feature check instructions before they are queued. */
  addScreen(screen: Screen): void {
    this.screens.push(screen);
  }

  checkOptions(): CheckOptions {
    const { extraExchanges, requireQuantityWithAll } = this.settings.instructions;
    return { businessDate: this.days.current(), extraExchanges, requireQuantityWithAll };
  }

  /** Throws a 422 problem for what is no valid instruction. */
  check(value: unknown, submitter: Submitter): Candidate {
    const { instruction, findings } = checkInstruction(value, this.checkOptions());
    if (!instruction) throw invalid(findings);
    return new Candidate(instruction, findings, submitter);
  }

  /** Checks, screens and queues all of `values`, or throws a problem. For features that build instructions. */
  async submit(tx: Transaction, values: unknown[], submitter: Submitter): Promise<InstructionEntity[]> {
    const candidates = values.map((value) => this.check(value, submitter));
    await lock(tx, ...candidates.flatMap(locksOf));
    await this.screen(tx, candidates);
    const refused = candidates.find(({ findings }) => hasErrors(findings));
    if (refused) throw refusal(refused.findings);
    return this.enqueue(tx, candidates);
  }

  /** Adds to the candidates' findings what only the service knows. */
  async screen(db: EntityManager, candidates: Candidate[]): Promise<void> {
    // The other screens would tell a caller of instructions that it may not see.
    const allowed = candidates.filter(isAllowed);
    const judged = new Map<string, Finding[]>();
    for (const candidate of allowed) {
      const { type, businessDate } = candidate.instruction;
      const force = Boolean(candidate.submitter.lateReason);
      const key = `${type} ${businessDate} ${force}`;
      if (!judged.has(key)) judged.set(key, this.days.judge(type, businessDate, force));
      judged.get(key)?.forEach((finding) => candidate.report(finding));
    }
    for (const screen of this.screens) await screen(db, allowed);
  }

  /** Why a screened candidate must wait for a second person, if it must. */
  approvalReason({ instruction, findings }: Candidate): string | undefined {
    return approvalReason(this.approvals.approval, instruction, findings);
  }

  /** Stores screened candidates, in order. */
  enqueue(tx: Transaction, candidates: Candidate[]): Promise<InstructionEntity[]> {
    return this.store(tx, candidates, (instruction) => instruction);
  }

  /** The same for an upload, which is too large to keep its rows in memory. */
  enqueueUpload(tx: Transaction, candidates: Candidate[], uploadId: string) {
    return this.store(tx, candidates, ({ id, status }) => ({ id, status }), uploadId);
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
    const admit = (candidate: Candidate) => {
      const admission = { id: ids[kept.length] ?? '', now, uploadId, approvalReason: this.approvalReason(candidate) };
      const instruction = newInstruction(candidate, admission);
      kept.push(keep(instruction));
      return instruction;
    };
    function* chunks() {
      for (const chunk of chunked(candidates, ROWS_AT_ONCE)) yield chunk.map(admit);
    }
    if (candidates.length > ROWS_AT_ONCE) await insertInstructions(tx, chunks(), now);
    else await insertFewInstructions(tx, candidates.map(admit), now);
    return kept;
  }
}

function isAllowed(candidate: Candidate): boolean {
  if (candidate.submitter.caller.sees(candidate.member)) return true;
  candidate.report(
    findings.error('member-not-allowed', 'account.member', `You may not act for clearing member ${candidate.member}.`),
  );
  return false;
}

/** Held while screening, so that of two equal instructions sent to two nodes at once, one sees the other. */
export const locksOf = ({ fingerprint }: Candidate): string[] => [`instruction ${fingerprint}`];

/** The problem for a candidate that screening found errors in. */
export function refusal(found: Finding[]): Problem {
  const only = (code: string) => found.filter(isError).every((error) => error.code === code);
  const { message } = invalid(found);
  return new Problem(only('member-not-allowed') ? 403 : only('reference-taken') ? 409 : 422, message, found);
}
