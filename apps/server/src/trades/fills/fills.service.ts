import { Injectable } from '@nestjs/common';
import { DataSource, type SelectQueryBuilder } from 'typeorm';
import { reportsOfFill } from '#libs/cfe';
import { InstructionEntity } from '../../instructions/lifecycle/instruction.entity.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { rows } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { found } from '../../platform/http/problem.js';
import { FillEntity } from './fill.entity.js';
import type { FillQuery } from './fills.schemas.js';
import { allocatedOf, type HeldFill, withHoldings } from './holdings.js';
import { placedReports } from './reports.js';

const HAS_FREE = `(fill.status = 'ready' AND fill.quantity > ${allocatedOf('fill.id')})`;

@Injectable()
export class FillsService {
  constructor(
    private readonly db: DataSource,
    private readonly days: BusinessDays,
  ) {}

  list(caller: Caller, query: FillQuery) {
    return keyset(this.matching(caller, query), query, { by: ['time', 'id'], direction: 'DESC' }).map(async (fills) =>
      (await withHoldings(this.db.manager, fills)).map(viewOf),
    );
  }

  async detail(caller: Caller, id: string) {
    const fills = await filter(this.matching(caller, {}), { id }).getMany();
    const held = found((await withHoldings(this.db.manager, fills))[0], `fill ${id}`);
    const reports = reportsOfFill(
      held.fill,
      await placedReports(this.db.manager, held.execId, held.member),
      this.days.calendar,
    );
    return { ...viewOf(held), reports, allocations: await this.allocationsOf(caller, id) };
  }

  matching(caller: Caller, query: Partial<FillQuery>, db = this.db.manager): SelectQueryBuilder<FillEntity> {
    const { status, tradeDate, member, account, symbol, side, execId, hasCmta, free } = query;
    const visible = caller.confine(db.createQueryBuilder(FillEntity, 'fill'));
    const matches = filter(visible, { status, tradeDate, member, account, symbol, side, execId });
    if (hasCmta !== undefined) matches.andWhere(`fill.cmta IS ${hasCmta ? 'NOT NULL' : 'NULL'}`);
    if (free !== undefined) matches.andWhere(free ? HAS_FREE : `NOT ${HAS_FREE}`);
    return matches;
  }

  private async allocationsOf(caller: Caller, fillId: string) {
    const holdings = await rows<{ id: string; groupId: string | null; staleReason: string | null }>(
      this.db.manager,
      `SELECT instruction_id AS id, group_id AS "groupId", reason AS "staleReason"
       FROM fill_holdings LEFT JOIN stale_allocations USING (instruction_id) WHERE fill_id = $1`,
      [fillId],
    );
    const byId = new Map(holdings.map((holding) => [holding.id, holding]));
    const instructions = await caller
      .confine(this.db.createQueryBuilder(InstructionEntity, 'instruction'))
      .andWhere('instruction.id = ANY(:ids)', { ids: [...byId.keys()] })
      .orderBy('instruction.id')
      .getMany();
    return instructions.map((instruction) => ({ ...instruction, ...byId.get(instruction.id) }));
  }
}

const viewOf = ({ fill, member, allocated, free }: HeldFill) => ({
  ...fill,
  member,
  allocated,
  free,
  hasCmta: fill.cmta !== undefined,
});
