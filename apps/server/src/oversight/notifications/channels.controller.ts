import { Controller, Get, Param, Post, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { inMemory, ListQuery } from '../../platform/http/listing.js';
import { ListRoute, Route } from '../../platform/http/route.js';
import { NoticeChannels } from './channels.service.js';
import { ChannelView, TestResult } from './notifications.schemas.js';

const ADMIN = { role: 'admin', firmWide: true } as const;

@Controller('v1/notice-channels')
export class NoticeChannelsController {
  constructor(private readonly channels: NoticeChannels) {}

  @Get()
  @ListRoute({
    summary: 'The channels that are told of exceptions, and how each is doing',
    ...ADMIN,
    item: ChannelView,
  })
  async list(@Query({ schema: ListQuery }) query: ListQuery) {
    return inMemory(await this.channels.list(), query);
  }

  @Post(':name/test')
  @Route({
    summary: 'Send a test notice now',
    description: 'In PagerDuty it opens an alert, which is resolved there by hand.',
    ...ADMIN,
    returns: TestResult,
  })
  test(@WhoCalls() caller: Caller, @Param('name') name: string) {
    return this.channels.test(caller.name, name);
  }
}
