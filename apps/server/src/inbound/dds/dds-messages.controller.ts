import { Controller, Get, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import { DdsMessageDetailView, DdsMessageQuery, DdsMessageView } from './dds-messages.schemas.js';
import { DdsMessages } from './dds-messages.service.js';

@Controller('v1/dds/messages')
export class DdsMessagesController {
  constructor(private readonly messages: DdsMessages) {}

  @Get()
  @ListRoute({
    summary: 'Messages from OCC, newest first: unknown, superseded and set-aside ones too',
    role: 'viewer',
    item: DdsMessageView,
  })
  list(@WhoCalls() caller: Caller, @Query({ schema: DdsMessageQuery }) query: DdsMessageQuery) {
    return this.messages.list(caller, query);
  }

  @Get(':id')
  @Route({ summary: 'A message, with its raw XML and its versions', role: 'viewer', returns: DdsMessageDetailView })
  get(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.messages.get(caller, id);
  }
}
