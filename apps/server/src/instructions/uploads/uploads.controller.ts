import { Body, Controller, Get, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Archive } from '../../platform/archive/archive.service.js';
import { IncomingFile, TakesFile } from '../../platform/archive/incoming-file.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { download, TABLE_TYPES } from '../../platform/http/download.js';
import { IdempotencyKey, TakesIdempotencyKey } from '../../platform/http/idempotency-key.js';
import { TakesOnBehalfOf } from '../../platform/http/on-behalf-of.js';
import { invalid } from '../../platform/http/problem.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import { CancelBody } from '../lifecycle/instructions.schemas.js';
import { Cancellation } from './cancellation.service.js';
import { requireTable, resultTable } from './result-table.js';
import {
  ReportQuery,
  UploadCancellationView,
  UploadDetailView,
  UploadDryRunView,
  UploadOptions,
  UploadQuery,
  UploadReceiptView,
  UploadView,
} from './uploads.schemas.js';
import { UploadsService } from './uploads.service.js';

@Controller('v1/uploads')
export class UploadsController {
  constructor(
    private readonly uploads: UploadsService,
    private readonly cancellation: Cancellation,
    private readonly archive: Archive,
  ) {}

  @Post()
  @TakesOnBehalfOf()
  @TakesIdempotencyKey()
  @TakesFile()
  @Route({
    summary: 'Submit a file of instructions: FIXML, JSON, JSON Lines, CSV or xlsx',
    description:
      'All or nothing, unless `partial`. A refusal is a 422 that also has `uploadId`, `counts` and `verdicts`. A repeat is a 200.',
    role: 'submitter',
    status: 201,
    returns: UploadReceiptView,
    downloads: TABLE_TYPES,
  })
  async upload(
    @WhoCalls() caller: Caller,
    @Query({ schema: UploadOptions }) options: UploadOptions,
    @IncomingFile() file: SpooledFile,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ) {
    if (options.format === 'table') await requireTable(file.read());
    const receipt = await this.uploads.upload(caller, file, options, key);
    if (receipt.replayed) reply.header('idempotent-replayed', 'true');
    const { id: uploadId, status, counts, findings, verdicts } = receipt;
    reply.code(status === 'refused' ? 422 : receipt.repeated ? 200 : 201).header('location', `/v1/uploads/${uploadId}`);
    if (options.format === 'table' && verdicts.length)
      return resultTable(file.read(), file.name, verdicts, options.type);
    if (status === 'refused') throw invalid(findings, { uploadId, counts, verdicts });
    return receipt;
  }

  @Post('dry-run')
  @TakesFile()
  @Route({
    summary: 'Check a file of instructions, storing nothing',
    role: 'viewer',
    returns: UploadDryRunView,
    downloads: TABLE_TYPES,
  })
  async dryRun(
    @WhoCalls() caller: Caller,
    @Query({ schema: UploadOptions }) options: UploadOptions,
    @IncomingFile() file: SpooledFile,
  ) {
    const report = await this.uploads.dryRun(caller, file, options);
    if (options.format === 'json') return report;
    await requireTable(file.read());
    return resultTable(file.read(), file.name, report.verdicts, options.type);
  }

  @Get()
  @ListRoute({ summary: 'Uploads, newest first', role: 'viewer', item: UploadView })
  list(@WhoCalls() caller: Caller, @Query({ schema: UploadQuery }) query: UploadQuery) {
    return this.uploads.list(caller, query);
  }

  @Get(':id')
  @Route({
    summary: 'An upload, with the verdicts that it got',
    role: 'viewer',
    returns: UploadDetailView,
    downloads: TABLE_TYPES,
  })
  async get(@WhoCalls() caller: Caller, @Id() id: string, @Query({ schema: ReportQuery }) { format }: ReportQuery) {
    const upload = await this.uploads.withReport(await this.uploads.get(caller, id));
    if (format === 'json') return upload;
    await requireTable(this.archive.read(upload.sha256));
    return resultTable(this.archive.read(upload.sha256), upload.name, upload.verdicts, upload.defaults.type);
  }

  @Post(':id/cancel')
  @Route({
    summary: 'Cancel every instruction of an upload that has not left',
    role: 'submitter',
    returns: UploadCancellationView,
  })
  async cancel(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: CancelBody }) { reason }: CancelBody) {
    return this.cancellation.cancel(caller, await this.uploads.get(caller, id), reason);
  }

  @Get(':id/file')
  @Route({ summary: 'The bytes uploaded', role: 'viewer', downloads: ['application/octet-stream'] })
  async file(@WhoCalls() caller: Caller, @Id() id: string) {
    const { sha256, name, size } = await this.uploads.get(caller, id);
    return download(this.archive.read(sha256), name, undefined, size);
  }
}
