import { Body, Controller, Get, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { LateQuery } from '../../instructions/lifecycle/instructions.schemas.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { IdempotencyKey, TakesIdempotencyKey } from '../../platform/http/idempotency-key.js';
import { TakesOnBehalfOf } from '../../platform/http/on-behalf-of.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import {
  AllocateBody,
  AllocationGroupView,
  AllocationPlanView,
  ProposalQuery,
  ProposalView,
} from './allocations.schemas.js';
import { Allocator } from './allocator.service.js';
import { Proposals } from './proposals.service.js';

@Controller('v1/fills')
export class AllocationsController {
  constructor(
    private readonly allocator: Allocator,
    private readonly proposals: Proposals,
  ) {}

  @Post('allocations')
  @TakesOnBehalfOf()
  @TakesIdempotencyKey()
  @Route({
    summary: 'Allocate fills: all of the request, or none',
    role: 'submitter',
    status: 201,
    returns: AllocationGroupView,
  })
  async allocate(
    @WhoCalls() caller: Caller,
    @Body({ schema: AllocateBody }) body: AllocateBody,
    @Query({ schema: LateQuery }) { lateReason }: LateQuery,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ) {
    const { id, replayed } = await this.allocator.allocate(body, { caller, lateReason }, key);
    reply.header('location', `/v1/fills/allocations/${id}`);
    if (replayed) reply.header('idempotent-replayed', 'true');
    return this.allocator.get(caller, id);
  }

  @Post('allocations/dry-run')
  @Route({
    summary: 'See the instructions, average and residual of a request, allocating nothing',
    role: 'viewer',
    returns: AllocationPlanView,
  })
  dryRun(
    @WhoCalls() caller: Caller,
    @Body({ schema: AllocateBody }) body: AllocateBody,
    @Query({ schema: LateQuery }) { lateReason }: LateQuery,
  ) {
    return this.allocator.dryRun(body, { caller, lateReason });
  }

  @Get('allocations/:id')
  @Route({ summary: 'The allocations that one request made', role: 'viewer', returns: AllocationGroupView })
  get(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.allocator.get(caller, id);
  }

  @Get('proposals')
  @ListRoute({ summary: 'Allocations that the standing rules propose', role: 'viewer', item: ProposalView })
  listProposals(@WhoCalls() caller: Caller, @Query({ schema: ProposalQuery }) query: ProposalQuery) {
    return this.proposals.list(caller, query);
  }
}
