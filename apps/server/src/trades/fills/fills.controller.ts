import { Controller, Get, Param, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { ListRoute, Route } from '../../platform/http/route.js';
import { FillDetailView, fillId, FillQuery, FillView } from './fills.schemas.js';
import { FillsService } from './fills.service.js';

@Controller('v1/fills')
export class FillsController {
  constructor(private readonly fills: FillsService) {}

  @Get()
  @ListRoute({ summary: 'Exchange fills, latest first', role: 'viewer', item: FillView })
  list(@WhoCalls() caller: Caller, @Query({ schema: FillQuery }) query: FillQuery) {
    return this.fills.list(caller, query);
  }

  @Get(':id')
  @Route({ summary: 'A fill, with its reports and allocations', role: 'viewer', returns: FillDetailView })
  get(@WhoCalls() caller: Caller, @Param('id', { schema: fillId }) id: string) {
    return this.fills.detail(caller, id);
  }
}
