import { Controller, Get, Post, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { Route } from '../../platform/http/route.js';
import { DdsPullOptions, DdsPullView, LastPullView } from './dds-pulls.schemas.js';
import { DdsPulls } from './dds-pulls.service.js';

@Controller('v1/dds/pulls')
export class DdsPullsController {
  constructor(private readonly pulls: DdsPulls) {}

  @Post()
  @Route({
    summary: 'Pull from the inbound folder now',
    description: 'Answers once what it found is stored. A folder or server that cannot be reached is a 502.',
    role: 'submitter',
    firmWide: true,
    returns: DdsPullView,
  })
  pull(@WhoCalls() caller: Caller, @Query({ schema: DdsPullOptions }) { force }: DdsPullOptions) {
    return this.pulls.pullNow(caller, force);
  }

  @Get('last')
  @Route({ summary: 'When a pull last succeeded', role: 'viewer', returns: LastPullView })
  async last() {
    return { succeededAt: await this.pulls.lastSucceededAt() };
  }
}
