import { Body, Controller, Post } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Caller, WhoCalls } from '../http/caller.js';
import { Route } from '../http/route.js';
import { ReasonBody } from '../http/schemas.js';
import { Journal } from '../journal/journal.service.js';
import { ConnectionsView } from './connections.schemas.js';
import { Connections, DIRECTIONS } from './connections.service.js';

@Controller('v1/connections')
export class ConnectionsController {
  constructor(
    private readonly db: DataSource,
    private readonly connections: Connections,
    private readonly journal: Journal,
  ) {}

  @Post('retry')
  @Route({
    summary: 'Try a refused login again now',
    description: 'Logs in both ways and writes nothing. Each refusal may bring the account nearer to being locked.',
    role: 'approver',
    firmWide: true,
    returns: ConnectionsView,
  })
  async retry(@WhoCalls() caller: Caller, @Body({ schema: ReasonBody }) { reason }: ReasonBody) {
    await this.db.transaction(async (tx) => {
      for (const direction of DIRECTIONS) await this.connections.allowLogin(tx, direction);
      const change = { subject: 'connection', subjectId: 'all', action: 'retried', member: null, reason };
      await this.journal.record(tx, caller.name, change);
    });
    return { outbound: await this.connections.probe('outbound'), inbound: await this.connections.probe('inbound') };
  }
}
