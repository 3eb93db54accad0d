import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { Archive } from '../../platform/archive/archive.service.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { download } from '../../platform/http/download.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import { ReasonBody } from '../../platform/http/schemas.js';
import { DdsFileDetailView, DdsFileQuery, DdsFileView } from './dds-files.schemas.js';
import { handInController } from './hand-in.controller.js';
import { InboundFiles } from './inbound-files.service.js';
import { Withdrawals } from './withdrawals.service.js';

export const DdsHandIn = handInController({
  path: 'v1/dds/files',
  tag: 'DdsFiles',
  summary: 'Hand in a file from OCC: plain, gzipped or zipped',
  description:
    'Answers once its messages are stored. A repeat is a 200. A malformed file is quarantined: a 422 that also has `fileId`.',
});

@Controller('v1/dds/files')
export class DdsFilesController {
  constructor(
    private readonly files: InboundFiles,
    private readonly withdrawals: Withdrawals,
    private readonly archive: Archive,
  ) {}

  @Get()
  @ListRoute({ summary: 'Files pulled or handed in, newest first', role: 'viewer', item: DdsFileView })
  list(@WhoCalls() caller: Caller, @Query({ schema: DdsFileQuery }) query: DdsFileQuery) {
    return this.files.list(caller, query);
  }

  @Get(':id')
  @Route({ summary: 'A file, with its findings', role: 'viewer', returns: DdsFileDetailView })
  get(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.files.get(caller, id);
  }

  @Get(':id/file')
  @Route({ summary: 'The bytes received', role: 'viewer', downloads: ['application/octet-stream'] })
  async file(@WhoCalls() caller: Caller, @Id() id: string) {
    const { sha256, name, size } = await this.files.get(caller, id);
    return download(this.archive.read(sha256), name, undefined, size);
  }

  @Post(':id/reprocess')
  @Route({
    summary: 'Process again a file that is quarantined or withdrawn, or has messages set aside or kept as other',
    role: 'submitter',
    firmWide: true,
    returns: DdsFileDetailView,
  })
  reprocess(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.files.reprocess(caller, id);
  }

  @Post(':id/withdraw')
  @Route({
    summary: 'Withdraw a file that came by mistake',
    description: 'Undoes what can be undone. `withdrawal.notUndone` lists the rest, and each of those is an exception.',
    role: 'approver',
    firmWide: true,
    returns: DdsFileDetailView,
  })
  async withdraw(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: ReasonBody }) { reason }: ReasonBody) {
    await this.files.get(caller, id);
    await this.withdrawals.withdraw(id, caller.name, reason);
    return this.files.get(caller, id);
  }
}
