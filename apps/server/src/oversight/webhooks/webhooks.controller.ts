import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { inMemory, ListQuery } from '../../platform/http/listing.js';
import { ListRoute, Route } from '../../platform/http/route.js';
import { Replay, WebhookView } from './webhooks.schemas.js';
import { WebhooksService } from './webhooks.service.js';

const ADMIN = { role: 'admin', firmWide: true } as const;

@Controller('v1/webhooks')
export class WebhooksController {
  constructor(private readonly webhooks: WebhooksService) {}

  @Get()
  @ListRoute({
    summary: 'The receivers that the settings name, and how far each has come',
    ...ADMIN,
    item: WebhookView,
  })
  async list(@Query({ schema: ListQuery }) query: ListQuery) {
    return inMemory(await this.webhooks.list(), query);
  }

  @Get(':name')
  @Route({ summary: 'One receiver', ...ADMIN, returns: WebhookView })
  get(@Param('name') name: string) {
    return this.webhooks.get(name);
  }

  @Post(':name/retry')
  @Route({ summary: 'Try a failing receiver again now', ...ADMIN, returns: WebhookView })
  retry(@WhoCalls() caller: Caller, @Param('name') name: string) {
    return this.webhooks.retry(caller.name, name);
  }

  @Post(':name/replay')
  @Route({ summary: "Send a receiver's events again, from a position on", ...ADMIN, returns: WebhookView })
  replay(@WhoCalls() caller: Caller, @Param('name') name: string, @Body({ schema: Replay }) replay: Replay) {
    return this.webhooks.replay(caller.name, name, replay);
  }
}
