import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { InstructionView } from '../../instructions/lifecycle/instructions.schemas.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { TakesOnBehalfOf } from '../../platform/http/on-behalf-of.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import { ClaimBody, GiveUpQuery, GiveUpView, RefuseBody } from './give-ups.schemas.js';
import { GiveUpsService } from './give-ups.service.js';

@Controller('v1/give-ups')
export class GiveUpsController {
  constructor(private readonly giveUps: GiveUpsService) {}

  @Get()
  @ListRoute({ summary: 'Give-ups to your members, newest first', role: 'viewer', item: GiveUpView })
  list(@WhoCalls() caller: Caller, @Query({ schema: GiveUpQuery }) query: GiveUpQuery) {
    return this.giveUps.list(caller, query);
  }

  @Get(':id')
  @Route({ summary: 'One give-up', role: 'viewer', returns: GiveUpView })
  get(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.giveUps.get(caller, id);
  }

  @Post(':id/claim')
  @TakesOnBehalfOf()
  @Route({ summary: 'Queue the claim of a give-up', role: 'submitter', status: 201, returns: InstructionView })
  claim(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: ClaimBody }) body: ClaimBody) {
    return this.giveUps.respond(caller, id, 'claim', body);
  }

  @Post(':id/refuse')
  @TakesOnBehalfOf()
  @Route({ summary: 'Queue the refusal of a give-up', role: 'submitter', status: 201, returns: InstructionView })
  refuse(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: RefuseBody }) body: ClaimBody) {
    return this.giveUps.respond(caller, id, 'reject', body);
  }
}
