import { Controller, Get, Query } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { ListRoute } from '../../platform/http/route.js';
import { DdsReportQuery, DdsReportView } from './dds-reports.schemas.js';
import { DdsReports } from './dds-reports.service.js';

@Controller('v1/dds/reports')
export class DdsReportsController {
  constructor(private readonly reports: DdsReports) {}

  @Get()
  @ListRoute({ summary: "A business date's reports: those in, and those awaited", role: 'viewer', item: DdsReportView })
  list(@WhoCalls() caller: Caller, @Query({ schema: DdsReportQuery }) query: DdsReportQuery) {
    return this.reports.list(caller, query);
  }
}
