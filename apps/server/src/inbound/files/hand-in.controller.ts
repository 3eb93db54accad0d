import { Controller, Post, Query, Res, type Type } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { IncomingFile, TakesFile } from '../../platform/archive/incoming-file.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { Route, type RouteOptions } from '../../platform/http/route.js';
import { FileQuery } from '../../platform/http/schemas.js';
import { DdsFileReceiptView } from './dds-files.schemas.js';
import { InboundFiles } from './inbound-files.service.js';

export interface HandInRoute extends Pick<RouteOptions, 'summary' | 'description' | 'firmWide'> {
  path: string;
  /** The heading that the API's reference shows it under. */
  tag: string;
  /** By default, the content tells. */
  kind?: string;
}

/** The route at which a kind of file is handed in. */
export function handInController({ path, tag, kind, ...route }: HandInRoute): Type {
  @Controller(path)
  class HandInController {
    constructor(private readonly files: InboundFiles) {}

    @Post()
    @TakesFile()
    @Route({ ...route, role: 'submitter', status: 201, returns: DdsFileReceiptView })
    async handIn(
      @WhoCalls() caller: Caller,
      @Query({ schema: FileQuery }) _query: unknown,
      @IncomingFile() file: SpooledFile,
      @Res({ passthrough: true }) reply: FastifyReply,
    ) {
      const receipt = await this.files.handIn(caller, file, kind);
      if (receipt.repeated) reply.code(200);
      return receipt;
    }
  }
  return Object.defineProperty(HandInController, 'name', { value: `${tag}Controller` });
}
