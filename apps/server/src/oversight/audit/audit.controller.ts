import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { ListRoute, Route } from '../../platform/http/route.js';
import { AuditEntryView, AuditQuery, Verification, VerifyOptions } from './audit.schemas.js';
import { AuditService } from './audit.service.js';
import { Verifier } from './verifier.service.js';

@Controller('v1/audit')
export class AuditController {
  constructor(
    private readonly audit: AuditService,
    private readonly verifier: Verifier,
  ) {}

  @Get()
  @ListRoute({ summary: 'The audit trail, newest first', role: 'admin', item: AuditEntryView })
  list(@WhoCalls() caller: Caller, @Query({ schema: AuditQuery }) query: AuditQuery) {
    return this.audit.list(caller, query);
  }

  @Post('verify')
  @Route({
    summary: 'Check the audit trail, and the archived files, instructions and rights against it',
    description: 'It reads everything, so on a large database prefer `clearpost audit verify`.',
    role: 'admin',
    firmWide: true,
    returns: Verification,
  })
  verify(@Body({ schema: VerifyOptions }) options: VerifyOptions) {
    return this.verifier.verify(options);
  }
}
