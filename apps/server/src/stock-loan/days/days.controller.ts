import { Controller, Get, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { ListRoute, Route } from '../../platform/http/route.js';
import {
  DayQuery,
  DayView,
  HistoryQuery,
  HistoryView,
  MarkQuery,
  MarkTotalQuery,
  MarkTotalView,
  MarkView,
} from './days.schemas.js';
import { Days } from './days.service.js';

@Controller('v1/stock-loan')
export class DaysController {
  constructor(private readonly days: Days) {}

  @Get('days')
  @ListRoute({ summary: "The state of each member's days, newest first", role: 'viewer', item: DayView })
  list(@WhoCalls() caller: Caller, @Query({ schema: DayQuery }) query: DayQuery) {
    return this.days.list(caller, query);
  }

  @Get('history')
  @ListRoute({ summary: 'Loan value, borrow value and marks by day, newest first', role: 'viewer', item: HistoryView })
  history(@WhoCalls() caller: Caller, @Query({ schema: HistoryQuery }) query: HistoryQuery) {
    return this.days.history(caller, query);
  }

  @Get('marks')
  @ListRoute({ summary: "A day's marks by account and counterparty", role: 'viewer', item: MarkView })
  marks(@WhoCalls() caller: Caller, @Query({ schema: MarkQuery }) query: MarkQuery) {
    return this.days.marks(caller, query);
  }

  @Get('marks/total')
  @Route({
    summary: "A day's marks in total, to check against OCC's settlement",
    role: 'viewer',
    returns: MarkTotalView,
  })
  markTotal(@WhoCalls() caller: Caller, @Query({ schema: MarkTotalQuery }) query: MarkTotalQuery) {
    return this.days.markTotal(caller, query);
  }
}
