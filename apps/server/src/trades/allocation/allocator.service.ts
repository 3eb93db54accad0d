import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager, In } from 'typeorm';
import { hasErrors } from '#libs/base/findings';
import { describeInstruction, writeMessage } from '#libs/occ/instructions';
import { Candidate, type Submitter } from '../../instructions/intake/candidate.js';
import { bodyHash } from '../../instructions/intake/idempotency.js';
import { Intake } from '../../instructions/intake/intake.service.js';
import { intakeOf } from '../../instructions/intake/locks.js';
import { InstructionEntity } from '../../instructions/lifecycle/instruction.entity.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import { errorCode, lock, lockShared, nextIds, rows, type Transaction } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter } from '../../platform/http/listing.js';
import { conflict, found, invalid } from '../../platform/http/problem.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { Derivation } from '../derivation/derivation.service.js';
import { FillsService } from '../fills/fills.service.js';
import { lockFills, withHoldings } from '../fills/holdings.js';
import { AllocationGroup } from './allocation-group.entity.js';
import type { AllocateBody } from './allocations.schemas.js';
import { distinct, type Plan, planOf } from './plan.js';

const DEADLOCK = '40P01';

/** Turns chosen fills into `allocation` instructions. */
@Injectable()
export class Allocator {
  constructor(
    private readonly db: DataSource,
    private readonly fills: FillsService,
    private readonly derivation: Derivation,
    private readonly intake: Intake,
    private readonly journal: Journal,
    private readonly days: BusinessDays,
    private readonly clock: Clock,
  ) {}

  async allocate(body: AllocateBody, submitter: Submitter, key?: string): Promise<{ id: string; replayed: boolean }> {
    await this.derivation.refresh(body.fills);
    const attempt = () =>
      this.db.transaction(async (tx) => {
        const earlier = key && (await this.earlier(tx, submitter.caller, key, body));
        return { id: earlier || (await this.make(tx, body, submitter, key)), replayed: Boolean(earlier) };
      });
    // A long file locks the fills that it changes a part at a time, so it can cross with a request.
    return attempt().catch((error: unknown) => {
      if (errorCode(error) !== DEADLOCK) throw error;
      return attempt();
    });
  }

  async dryRun(body: AllocateBody, submitter: Submitter) {
    await this.derivation.refresh(body.fills);
    const plan = await this.plan(this.db.manager, submitter.caller, body, '0');
    const whole = { ...submitter, isWhole: true };
    const planned = plan.allocations.map(({ fillId, instruction }) => {
      return { fillId, candidate: new Candidate(instruction, [], whole) };
    });
    const candidates = planned.map(({ candidate }) => candidate);
    await this.intake.screen(this.db.manager, candidates);
    this.intake.weigh(candidates);
    const findings = distinct([...plan.findings, ...candidates.flatMap((candidate) => candidate.findings)]);
    const allocations = planned.map(({ fillId, candidate }) => ({
      fillId,
      instruction: candidate.instruction,
      summary: describeInstruction(candidate.instruction),
      fixml: writeMessage(candidate.instruction),
      needsApproval: Boolean(candidate.approvalReason),
    }));
    return { valid: !hasErrors(findings), findings, average: plan.average ?? null, allocations };
  }

  async get(caller: Caller, id: string) {
    const groups = caller.confine(this.db.createQueryBuilder(AllocationGroup, 'made'));
    const group = found(await filter(groups, { id }).getOne(), `allocation group ${id}`);
    const select = 'SELECT instruction_id AS id, fill_id AS "fillId" FROM fill_allocations WHERE group_id = $1';
    const links = await rows<{ id: string; fillId: string }>(this.db.manager, select, [id]);
    const fillIds = new Map(links.map((link) => [link.id, link.fillId]));
    const where = { id: In([...fillIds.keys()]) };
    const made = await this.db.manager.find(InstructionEntity, { where, order: { id: 'ASC' } });
    return {
      ...group,
      allocations: made.map((instruction) => ({ ...instruction, fillId: fillIds.get(instruction.id) })),
    };
  }

  private async earlier(tx: Transaction, caller: Caller, key: string, body: AllocateBody): Promise<string | undefined> {
    await lock(tx, `allocation ${key}`);
    const used = await tx.findBy(AllocationGroup, { idempotencyKey: key });
    const visible = used.filter(({ member }) => caller.sees(member));
    const same = visible.find(({ bodySha256 }) => bodySha256 === bodyHash(body));
    if (same || !visible[0]) return same?.id;
    throw conflict(
      `This Idempotency-Key was used for allocation group ${visible[0].id}, which has another body. Give each request its own key.`,
    );
  }

  private async make(tx: Transaction, body: AllocateBody, submitter: Submitter, key?: string): Promise<string> {
    const [id = ''] = await nextIds(tx, 'allocation_groups', 1);
    // In the order in which an upload takes them.
    await lockShared(tx, (await membersOf(tx, body)).map(intakeOf));
    await lockFills(tx, body.fills);
    const { member, allocations, average = null, findings } = await this.plan(tx, submitter.caller, body, id);
    if (hasErrors(findings)) throw invalid(findings);
    const made = await this.intake.submit(
      tx,
      allocations.map(({ instruction }) => instruction),
      { ...submitter, isWhole: true },
    );
    const group: AllocationGroup = {
      ...{ id, member, average, method: body.method, idempotencyKey: key ?? null, bodySha256: bodyHash(body) },
      findings: distinct([...findings, ...made.flatMap((instruction) => instruction.findings)]),
      allocatedBy: submitter.caller.name,
      allocatedAt: this.clock.now(),
    };
    await this.record(
      tx,
      group,
      made.map((instruction) => instruction.id),
      allocations.map(({ fillId }) => fillId),
    );
    return id;
  }

  private async record(tx: Transaction, group: AllocationGroup, instructionIds: string[], fillIds: string[]) {
    const { id, member, method, average, allocatedBy } = group;
    await tx.createQueryBuilder().insert().into(AllocationGroup, Object.keys(group)).values(group).execute();
    await tx.query('INSERT INTO fill_allocations SELECT *, $3 FROM unnest($1::bigint[], $2::text[])', [
      instructionIds,
      fillIds,
      id,
    ]);
    const data = { method, average, fillIds: [...new Set(fillIds)], instructionIds };
    await this.journal.record(tx, allocatedBy, {
      subject: 'allocation-group',
      subjectId: id,
      action: 'created',
      member,
      data,
    });
  }

  private async plan(db: EntityManager, caller: Caller, body: AllocateBody, groupId: string): Promise<Plan> {
    const visible = await filter(this.fills.matching(caller, {}, db), { id: body.fills }).getMany();
    const byId = new Map((await withHoldings(db, visible)).map((fill) => [fill.id, fill]));
    const chosen = body.fills.map((id) => found(byId.get(id), `fill ${id}`));
    return planOf(body, chosen, this.days.current(), groupId);
  }
}

async function membersOf(tx: Transaction, { fills, account }: AllocateBody): Promise<string[]> {
  const known = await rows<{ member: string | null }>(tx, 'SELECT DISTINCT member FROM fills WHERE id = ANY($1)', [
    fills,
  ]);
  return [account, ...known].flatMap((each) => each?.member ?? []);
}
