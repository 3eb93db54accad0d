import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import {
  BreakDetailView,
  BreakQuery,
  BreakView,
  ExplainBody,
  ExplainedView,
  ExplainManyBody,
} from './breaks.schemas.js';
import { Breaks } from './breaks.service.js';

@Controller('v1/stock-loan/breaks')
export class BreaksController {
  constructor(private readonly breaks: Breaks) {}

  @Get()
  @ListRoute({ summary: 'Stock-loan breaks: by default, all that are not cleared', role: 'viewer', item: BreakView })
  list(@WhoCalls() caller: Caller, @Query({ schema: BreakQuery }) query: BreakQuery) {
    return this.breaks.list(caller, query);
  }

  @Get(':id')
  @Route({ summary: 'A break, with its timeline', role: 'viewer', returns: BreakDetailView })
  get(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.breaks.get(caller, id);
  }

  @Post(':id/explain')
  @Route({
    summary: 'Explain a break',
    description: 'It is open again if its figures change.',
    role: 'submitter',
    returns: BreakDetailView,
  })
  async explain(
    @WhoCalls() caller: Caller,
    @Id() id: string,
    @Body({ schema: ExplainBody }) { reason, ...seen }: ExplainBody,
  ) {
    await this.breaks.explain(caller, [{ id, ...seen }], reason);
    return this.breaks.get(caller, id);
  }

  @Post('explain')
  @Route({ summary: 'Explain many breaks at once: all of them or none', role: 'submitter', returns: ExplainedView })
  async explainMany(
    @WhoCalls() caller: Caller,
    @Body({ schema: ExplainManyBody }) { breaks, reason }: ExplainManyBody,
  ) {
    return { explained: await this.breaks.explain(caller, breaks, reason) };
  }
}
