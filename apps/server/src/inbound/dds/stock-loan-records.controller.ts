import { Controller, Get, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { ListRoute } from '../../platform/http/route.js';
import {
  AdjustmentView,
  type DdsMessageQuery,
  PositionQuery,
  PositionView,
  PriceView,
  SecurityQuery,
  SecurityView,
  TradeQuery,
  TradeView,
} from './dds-messages.schemas.js';
import { DdsMessages } from './dds-messages.service.js';

@Controller('v1/stock-loan')
export class StockLoanRecordsController {
  constructor(private readonly messages: DdsMessages) {}

  @Get('trades')
  @ListRoute({ summary: 'Stock-loan trades, newest first', role: 'viewer', item: TradeView })
  trades(@WhoCalls() caller: Caller, @Query({ schema: TradeQuery }) query: DdsMessageQuery) {
    return this.messages.records(caller, 'stock-loan-trade', query);
  }

  @Get('positions')
  @ListRoute({ summary: "OCC's reports of stock-loan positions, newest first", role: 'viewer', item: PositionView })
  positions(@WhoCalls() caller: Caller, @Query({ schema: PositionQuery }) query: DdsMessageQuery) {
    return this.messages.records(caller, 'stock-loan-position', query);
  }

  @Get('adjustments')
  @ListRoute({ summary: 'Adjustments of stock-loan positions, newest first', role: 'viewer', item: AdjustmentView })
  adjustments(@WhoCalls() caller: Caller, @Query({ schema: PositionQuery }) query: DdsMessageQuery) {
    return this.messages.records(caller, 'stock-loan-adjustment', query);
  }

  @Get('securities')
  @ListRoute({ summary: 'Eligible securities, newest first', role: 'viewer', item: SecurityView })
  securities(@WhoCalls() caller: Caller, @Query({ schema: SecurityQuery }) query: DdsMessageQuery) {
    return this.messages.records(caller, 'eligible-security', query);
  }

  @Get('prices')
  @ListRoute({ summary: 'Closing prices, newest first', role: 'viewer', item: PriceView })
  prices(@WhoCalls() caller: Caller, @Query({ schema: SecurityQuery }) query: DdsMessageQuery) {
    return this.messages.records(caller, 'security-price', query);
  }
}
