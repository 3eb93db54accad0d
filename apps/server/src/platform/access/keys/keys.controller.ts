import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../http/caller.js';
import { ListQuery } from '../../http/listing.js';
import { Id, ListRoute, Route } from '../../http/route.js';
import { KeyView, NewKey, NewKeyView } from './keys.schemas.js';
import { KeysService } from './keys.service.js';

@Controller('v1/keys')
export class KeysController {
  constructor(private readonly keys: KeysService) {}

  @Post()
  @Route({ summary: 'Make an API key', role: 'admin', firmWide: true, status: 201, returns: NewKeyView })
  create(@WhoCalls() caller: Caller, @Body({ schema: NewKey }) wanted: NewKey) {
    return this.keys.create(caller.name, wanted);
  }

  @Get()
  @ListRoute({ summary: 'API keys', role: 'admin', firmWide: true, item: KeyView })
  list(@Query({ schema: ListQuery }) query: ListQuery) {
    return this.keys.list(query);
  }

  @Post(':id/revoke')
  @Route({ summary: 'Revoke a key, at once and on every node', role: 'admin', firmWide: true, returns: KeyView })
  revoke(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.keys.revoke(caller.name, id);
  }
}
