import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../http/caller.js';
import { Id, ListRoute, Route } from '../http/route.js';
import { ReasonBody } from '../http/schemas.js';
import { ExceptionQuery, ExceptionView } from './exceptions.schemas.js';
import { ExceptionsService } from './exceptions.service.js';

@Controller('v1/exceptions')
export class ExceptionsController {
  constructor(private readonly exceptions: ExceptionsService) {}

  @Get()
  @ListRoute({ summary: 'Everything that needs a person, most urgent first', role: 'viewer', item: ExceptionView })
  list(@WhoCalls() caller: Caller, @Query({ schema: ExceptionQuery }) query: ExceptionQuery) {
    return this.exceptions.list(caller, query);
  }

  @Get(':id')
  @Route({ summary: 'One exception', role: 'viewer', returns: ExceptionView })
  get(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.exceptions.get(caller, id);
  }

  @Post(':id/dismiss')
  @Route({
    summary: 'Dismiss an exception that needs no action',
    description: 'A critical one takes an approver.',
    role: 'submitter',
    returns: ExceptionView,
  })
  dismiss(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: ReasonBody }) { reason }: ReasonBody) {
    return this.exceptions.dismiss(caller, id, reason);
  }
}
