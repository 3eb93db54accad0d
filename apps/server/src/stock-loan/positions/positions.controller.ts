import { Controller, Get, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { ListRoute } from '../../platform/http/route.js';
import { IntradayQuery, IntradayView, RollForwardQuery, RollStepView } from './positions.schemas.js';
import { Positions } from './positions.service.js';

@Controller('v1/stock-loan')
export class PositionsController {
  constructor(private readonly positions: Positions) {}

  @Get('intraday-positions')
  @ListRoute({
    summary: 'Positions now, by CUSIP: the last reported, moved by the trades and adjustments since',
    role: 'viewer',
    item: IntradayView,
  })
  intraday(@WhoCalls() caller: Caller, @Query({ schema: IntradayQuery }) query: IntradayQuery) {
    return this.positions.intraday(caller, query);
  }

  @Get('roll-forward')
  @ListRoute({ summary: "One position's way through a day, down to the messages", role: 'viewer', item: RollStepView })
  rollForward(@WhoCalls() caller: Caller, @Query({ schema: RollForwardQuery }) query: RollForwardQuery) {
    return this.positions.rollForward(caller, query);
  }
}
