import { Controller, Post, Query } from '@nestjs/common';
import { MEDIA_TYPES } from '#libs/files/tabular';
import { declarationsFile, planExpiry } from '#libs/occ/expiry';
import { IncomingFile, TakesFile } from '../../platform/archive/incoming-file.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { download, TABLE_TYPES } from '../../platform/http/download.js';
import { invalid } from '../../platform/http/problem.js';
import { Route } from '../../platform/http/route.js';
import { PlanQuery, PlanView } from './expiry.schemas.js';
import { ExpirySettings } from './expiry.settings.js';

@Controller('v1/expiry-plans')
export class ExpiryController {
  constructor(
    private readonly days: BusinessDays,
    private readonly settings: ExpirySettings,
  ) {}

  @Post()
  @TakesFile()
  @Route({
    summary: 'Work out the declarations that expiring long positions need',
    description: 'Nothing is stored or submitted.',
    role: 'viewer',
    returns: PlanView,
    downloads: TABLE_TYPES,
  })
  async plan(@Query({ schema: PlanQuery }) query: PlanQuery, @IncomingFile() file: SpooledFile) {
    const { format, threshold = this.settings.expiry.threshold, multiplier, businessDate } = query;
    const plan = await planExpiry(file.read(), {
      threshold,
      multiplier,
      businessDate,
      calendar: this.days.calendar,
      today: this.days.current(),
    });
    if (!plan.valid) throw invalid(plan.findings);
    return format === 'json'
      ? plan
      : download(declarationsFile(plan, format), `declarations.${format}`, MEDIA_TYPES[format]);
  }
}
