import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { Archive } from '../../platform/archive/archive.service.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { download } from '../../platform/http/download.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import { ReasonBody } from '../../platform/http/schemas.js';
import {
  AbandonBody,
  BatchDetailView,
  BatchesMade,
  BatchQuery,
  BatchView,
  FileOptions,
  SendBody,
  SettleBody,
} from './batches.schemas.js';
import { BatchesService } from './batches.service.js';
import { Interventions } from './interventions.service.js';

@Controller('v1/batches')
export class BatchesController {
  constructor(
    private readonly batches: BatchesService,
    private readonly interventions: Interventions,
    private readonly archive: Archive,
  ) {}

  @Post()
  @Route({
    summary: 'Send what is queued now',
    description:
      'Makes a batch for each member and business date, up to the current one. Delivery follows within moments.',
    role: 'submitter',
    status: 202,
    returns: BatchesMade,
  })
  async send(@WhoCalls() caller: Caller, @Body({ schema: SendBody }) { member }: SendBody) {
    return { items: await this.batches.sendNow(caller, member) };
  }

  @Get()
  @ListRoute({ summary: 'Batches, newest first', role: 'viewer', item: BatchView })
  list(@WhoCalls() caller: Caller, @Query({ schema: BatchQuery }) query: BatchQuery) {
    return this.batches.list(caller, query);
  }

  @Get(':id')
  @Route({ summary: 'A batch, with its timeline', role: 'viewer', returns: BatchDetailView })
  get(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.batches.detail(caller, id);
  }

  @Get(':id/file')
  @Route({
    summary: 'The bytes sent, or to be sent',
    role: 'viewer',
    downloads: ['application/xml', 'application/octet-stream'],
  })
  async file(@WhoCalls() caller: Caller, @Id() id: string, @Query({ schema: FileOptions }) { sealed }: FileOptions) {
    const { sha256, fileName, size, sealedSha256, sealedSize } = await this.batches.get(caller, id);
    if (sealed && sealedSha256 && sealedSize)
      return download(this.archive.read(sealedSha256), fileName, 'application/octet-stream', sealedSize);
    return download(this.archive.read(sha256), fileName.replace(/\.(pgp|gpg|asc)$/i, ''), 'application/xml', size);
  }

  @Post(':id/retry')
  @Route({ summary: 'Send a held batch, or try a failing one again now', role: 'approver', returns: BatchView })
  async retry(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: ReasonBody }) { reason }: ReasonBody) {
    return this.interventions.retry(caller, await this.batches.get(caller, id), reason);
  }

  @Post(':id/hold')
  @Route({
    summary: 'Stop trying to deliver a batch',
    description: 'A `pending` batch becomes `held`. A `renaming` one may have arrived, and becomes `unconfirmed`.',
    role: 'approver',
    returns: BatchView,
  })
  async hold(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: ReasonBody }) { reason }: ReasonBody) {
    return this.interventions.hold(caller, await this.batches.get(caller, id), reason);
  }

  @Post(':id/abandon')
  @Route({
    summary: 'Give up a batch that cannot have arrived',
    description: 'A `renaming` batch is given up only if its temporary file can be removed first.',
    role: 'approver',
    returns: BatchView,
  })
  async abandon(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: AbandonBody }) body: AbandonBody) {
    return this.interventions.abandon(caller, await this.batches.get(caller, id), body);
  }

  @Post(':id/settle')
  @Route({ summary: 'Settle an unconfirmed batch as sent or as not sent', role: 'approver', returns: BatchView })
  async settle(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: SettleBody }) body: SettleBody) {
    return this.interventions.settle(caller, await this.batches.get(caller, id), body);
  }
}
