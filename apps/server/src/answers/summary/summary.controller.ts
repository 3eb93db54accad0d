import { Controller, Get, Query } from '@nestjs/common';
import { csvLine } from '#libs/files/tabular';
import { STATUSES } from '../../instructions/lifecycle/status.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { download } from '../../platform/http/download.js';
import { Route } from '../../platform/http/route.js';
import { SummaryQuery, SummaryView } from './summary.schemas.js';
import { SummaryService } from './summary.service.js';

@Controller('v1/summary')
export class SummaryController {
  constructor(private readonly summaries: SummaryService) {}

  @Get()
  @Route({
    summary: "A day's instructions by type and status, and whether all are accounted for",
    role: 'viewer',
    returns: SummaryView,
    downloads: ['text/csv'],
  })
  async get(@WhoCalls() caller: Caller, @Query({ schema: SummaryQuery }) query: SummaryQuery) {
    const summary = await this.summaries.summarise(caller, query);
    if (query.format === 'json') return summary;
    return download(csvOf(summary), `summary-${summary.businessDate}.csv`, 'text/csv; charset=utf-8');
  }
}

const COUNTS = [
  'presumed',
  'openRejects',
  'openAnswers',
  'unreadAnswers',
  'waitingGiveUps',
  'accountedFor',
  'undone',
] as const;

function csvOf(summary: SummaryView): string[] {
  const lineOf = (type: string, row: Partial<SummaryView>) =>
    csvLine([
      summary.businessDate,
      type,
      row.total,
      ...STATUSES.map((status) => row.statuses?.[status]),
      ...COUNTS.map((name) => row[name]),
    ]);
  return [
    csvLine(['businessDate', 'type', 'total', ...STATUSES, ...COUNTS]),
    ...summary.types.map((row) => lineOf(row.type, row)),
    lineOf('all', summary),
  ];
}
