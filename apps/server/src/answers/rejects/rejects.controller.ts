import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { InstructionView } from '../../instructions/lifecycle/instructions.schemas.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { TakesOnBehalfOf } from '../../platform/http/on-behalf-of.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import { ReasonBody } from '../../platform/http/schemas.js';
import { RejectQuery, RejectView, RepairBody } from './rejects.schemas.js';
import { RejectsService } from './rejects.service.js';

@Controller('v1/rejects')
export class RejectsController {
  constructor(private readonly rejects: RejectsService) {}

  @Get()
  @ListRoute({ summary: 'Rejected instructions, newest first', role: 'viewer', item: RejectView })
  list(@WhoCalls() caller: Caller, @Query({ schema: RejectQuery }) query: RejectQuery) {
    return this.rejects.list(caller, query);
  }

  @Get(':id')
  @Route({ summary: "A reject, by its instruction's id", role: 'viewer', returns: RejectView })
  get(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.rejects.get(caller, id);
  }

  @Post(':id/repair')
  @TakesOnBehalfOf()
  @Route({ summary: 'Submit a repair of an open reject', role: 'submitter', status: 201, returns: InstructionView })
  repair(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: RepairBody }) body: RepairBody) {
    return this.rejects.repair(caller, id, body);
  }

  @Post(':id/close')
  @Route({ summary: 'Close a reject without a repair', role: 'submitter', returns: RejectView })
  close(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: ReasonBody }) { reason }: ReasonBody) {
    return this.rejects.close(caller, id, reason);
  }
}
