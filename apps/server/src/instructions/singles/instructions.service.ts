import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { hasErrors } from '#libs/base/findings';
import { checkTyped } from '#libs/occ/instruction-tables';
import { type Checked, checkInstruction, describeInstruction, writeMessage } from '#libs/occ/instructions';
import { lock, rows } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { conflict, found } from '../../platform/http/problem.js';
import { id as idSchema } from '../../platform/http/schemas.js';
import { Candidate, type Submitter } from '../intake/candidate.js';
import { Intake } from '../intake/intake.service.js';
import { InstructionEntity } from '../lifecycle/instruction.entity.js';
import type { InstructionQuery } from '../lifecycle/instructions.schemas.js';
import { UNBATCHED, WITH_ITS_REQUEST } from '../lifecycle/status.js';
import { Transitions } from '../lifecycle/transitions.service.js';
import type { TypedInstruction } from './typed.schemas.js';

@Injectable()
export class InstructionsService {
  constructor(
    private readonly db: DataSource,
    private readonly intake: Intake,
    private readonly transitions: Transitions,
  ) {}

  dryRun(value: unknown, submitter: Submitter) {
    return this.preview(checkInstruction(value, this.intake.checkOptions()), submitter);
  }

  async dryRunTyped({ type, fields }: TypedInstruction, submitter: Submitter) {
    return this.preview(await checkTyped(type, fields, this.intake.checkOptions()), submitter);
  }

  private async preview({ instruction, findings }: Checked, submitter: Submitter) {
    if (!instruction)
      return {
        valid: false,
        findings,
        instruction: null,
        summary: null,
        fixml: null,
        needsApproval: false,
        stake: null,
        checkedAgainst: null,
      };
    const candidate = new Candidate(instruction, findings, submitter);
    submitter.caller.requireMember(candidate.member);
    await this.intake.screen(this.db.manager, [candidate]);
    this.intake.weigh([candidate]);
    return {
      valid: !hasErrors(candidate.findings),
      findings: candidate.findings,
      instruction,
      summary: describeInstruction(instruction),
      fixml: writeMessage(instruction),
      needsApproval: Boolean(candidate.approvalReason),
      stake: candidate.stake ?? null,
      checkedAgainst: candidate.checkedAgainst ?? null,
    };
  }

  list(caller: Caller, query: InstructionQuery) {
    const { status, type, businessDate, member, reference, symbol, uploadId, batchId, search } = query;
    const matches = filter(this.visibleTo(caller), {
      status,
      type,
      businessDate,
      member,
      reference,
      symbol,
      uploadId,
      batchId,
    });
    if (search) {
      const searchId = idSchema.safeParse(search).data ?? null;
      matches.andWhere(
        '(instruction.id = :searchId OR instruction.reference = :search OR instruction.symbol = upper(:search))',
        { search, searchId },
      );
    }
    return keyset(matches, query);
  }

  async get(caller: Caller, id: string): Promise<InstructionEntity> {
    return found(await filter(this.visibleTo(caller), { id }).getOne(), `instruction ${id}`);
  }

  async detail(caller: Caller, id: string) {
    const stored = await this.get(caller, id);
    const timeline = await rows<object>(
      this.db.manager,
      `SELECT at, actor, action, reason, data,
              (SELECT raw FROM dds_messages WHERE id = (data ->> 'messageId')::bigint) AS answer
       FROM journal WHERE subject = 'instruction' AND subject_id = $1 ORDER BY id`,
      [id],
    );
    return { ...stored, summary: describeInstruction(stored.instruction), timeline };
  }

  /** Cancelling twice is no fault. Once it is in a batch it may be at OCC, and only abandoning the batch can stop it. */
  async cancel(caller: Caller, id: string, reason?: string): Promise<InstructionEntity> {
    await this.get(caller, id);
    await this.db.transaction(async (tx) => {
      // In the approvers' turn, so that none of them lets the rest of a request go meanwhile.
      await lock(tx, 'approvals');
      const whole = await rows<{ id: string }>(
        tx,
        `SELECT id FROM instructions WHERE ${WITH_ITS_REQUEST} ORDER BY id`,
        [id],
      );
      await this.transitions.apply(
        tx,
        { to: 'cancelled', from: UNBATCHED, actor: caller.name, reason, isKnown: true },
        whole,
      );
    });
    const instruction = await this.get(caller, id);
    if (instruction.status === 'cancelled') return instruction;
    throw conflict(
      `Instruction ${id} is ${instruction.status}. It can be cancelled only while it is queued or waits for approval.`,
    );
  }

  private visibleTo(caller: Caller) {
    return caller.confine(this.db.createQueryBuilder(InstructionEntity, 'instruction'));
  }
}
