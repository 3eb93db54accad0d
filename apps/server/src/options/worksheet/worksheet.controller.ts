import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { IncomingFile, TakesFile } from '../../platform/archive/incoming-file.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { TABLE_TYPES } from '../../platform/http/download.js';
import { ListQuery } from '../../platform/http/listing.js';
import { TakesOnBehalfOf } from '../../platform/http/on-behalf-of.js';
import { ListRoute, Route } from '../../platform/http/route.js';
import { FileQuery, isoDate } from '../../platform/http/schemas.js';
import { Decisions } from './decisions.service.js';
import { Declarations } from './declarations.service.js';
import { ExpiryDesk } from './desk.service.js';
import {
  DecidedView,
  DecisionsBody,
  DeclarationsBody,
  DeclarationsView,
  ExpiryDateView,
  ExpiryView,
  LineQuery,
  LineView,
  MemberListQuery,
  MemberQuery,
  MovementView,
  RecordQuery,
} from './worksheet.schemas.js';

const ExpiryDate = () => Param('date', { schema: isoDate });

@Controller('v1/expiries')
export class ExpiriesController {
  constructor(
    private readonly desk: ExpiryDesk,
    private readonly decisions: Decisions,
    private readonly declarations: Declarations,
  ) {}

  @Get()
  @ListRoute({
    summary: 'The dates on which positions expire, from the last business date on',
    role: 'viewer',
    item: ExpiryDateView,
  })
  dates(@WhoCalls() caller: Caller, @Query({ schema: ListQuery }) query: ListQuery) {
    return this.desk.dates(caller, query);
  }

  @Get(':date')
  @Route({
    summary: 'Whether every position is going to end as wanted, and how long is left',
    role: 'viewer',
    returns: ExpiryView,
  })
  heading(
    @WhoCalls() caller: Caller,
    @ExpiryDate() date: string,
    @Query({ schema: MemberQuery }) { member }: MemberQuery,
  ) {
    return this.desk.heading(caller, date, member);
  }

  @Get(':date/positions')
  @ListRoute({
    summary: 'The worksheet, by symbol',
    description:
      'By default, the long positions. `concern=assignmentRisks` gives the short ones that are near the money.',
    role: 'viewer',
    item: LineView,
  })
  positions(@WhoCalls() caller: Caller, @ExpiryDate() date: string, @Query({ schema: LineQuery }) query: LineQuery) {
    return this.desk.lines(caller, date, query);
  }

  @Get(':date/underlyings')
  @ListRoute({ summary: 'The shares and cash that the outcome implies', role: 'viewer', item: MovementView })
  underlyings(
    @WhoCalls() caller: Caller,
    @ExpiryDate() date: string,
    @Query({ schema: MemberListQuery }) query: MemberListQuery,
  ) {
    return this.desk.movements(caller, date, query);
  }

  @Get(':date/record')
  @Route({ summary: "The whole worksheet, as the day's record", role: 'viewer', downloads: TABLE_TYPES })
  record(@WhoCalls() caller: Caller, @ExpiryDate() date: string, @Query({ schema: RecordQuery }) query: RecordQuery) {
    return this.desk.record(caller, date, query);
  }

  @Post(':date/decisions')
  @TakesOnBehalfOf()
  @Route({
    summary: 'Record what holders want exercised',
    description: 'All or nothing. Nothing is declared yet.',
    role: 'submitter',
    returns: DecidedView,
  })
  async decide(
    @WhoCalls() caller: Caller,
    @ExpiryDate() date: string,
    @Body({ schema: DecisionsBody }) body: DecisionsBody,
  ) {
    const count = await this.decisions.decide(caller, date, body);
    return { count, blank: 0, findings: [], expiry: await this.desk.heading(caller, date, body.member) };
  }

  @Post(':date/decisions/files')
  @TakesFile()
  @TakesOnBehalfOf()
  @Route({
    summary: 'The same from a table with account, series and `wanted`',
    role: 'submitter',
    returns: DecidedView,
  })
  async decideByFile(
    @WhoCalls() caller: Caller,
    @ExpiryDate() date: string,
    @Query({ schema: FileQuery }) _query: unknown,
    @IncomingFile() file: SpooledFile,
  ) {
    return {
      ...(await this.decisions.decideByFile(caller, date, file)),
      expiry: await this.desk.heading(caller, date),
    };
  }

  @Post(':date/declarations')
  @TakesOnBehalfOf()
  @Route({
    summary: 'Queue the declarations that the decisions still need',
    description:
      'It never makes a second on one position, so it is safe to repeat. They pass the usual checks and approvals.',
    role: 'submitter',
    returns: DeclarationsView,
  })
  declare(
    @WhoCalls() caller: Caller,
    @ExpiryDate() date: string,
    @Body({ schema: DeclarationsBody }) body: DeclarationsBody,
  ) {
    return this.declarations.queue(caller, date, body);
  }

  @Post(':date/declarations/dry-run')
  @Route({
    summary: 'See those declarations and what they put at stake, queuing nothing',
    role: 'viewer',
    returns: DeclarationsView,
  })
  dryRun(
    @WhoCalls() caller: Caller,
    @ExpiryDate() date: string,
    @Body({ schema: DeclarationsBody }) body: DeclarationsBody,
  ) {
    return this.declarations.dryRun(caller, date, body);
  }
}
