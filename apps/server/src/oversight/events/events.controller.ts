import { Controller, Get, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { Route } from '../../platform/http/route.js';
import { EventPage, EventQuery } from './events.schemas.js';
import { Feed } from './feed.service.js';

@Controller('v1/events')
export class EventsController {
  constructor(private readonly feed: Feed) {}

  @Get()
  @Route({ summary: 'Every change, oldest first, with a cursor that never skips', role: 'viewer', returns: EventPage })
  page(@WhoCalls() caller: Caller, @Query({ schema: EventQuery }) query: EventQuery) {
    return this.feed.page(caller, query);
  }
}
