import { Controller, Post, Query } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { groupBy } from '#libs/base/collections';
import { MEDIA_TYPES } from '#libs/files/tabular';
import { positionKey } from '#libs/occ/book';
import { type Decision, declarationsFile, type Plan, planExpiry, withDeclarations } from '#libs/occ/expiry';
import { Intake } from '../../instructions/intake/intake.service.js';
import { IncomingFile, TakesFile } from '../../platform/archive/incoming-file.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { download, TABLE_TYPES } from '../../platform/http/download.js';
import { invalid } from '../../platform/http/problem.js';
import { Route } from '../../platform/http/route.js';
import { declarationsAmong, type LiveInstruction, liveOn } from '../positions/live-instructions.js';
import { PlanQuery, PlanView } from './expiry.schemas.js';
import { ExpirySettings } from './expiry.settings.js';

@Controller('v1/expiry-plans')
export class ExpiryController {
  constructor(
    private readonly db: DataSource,
    private readonly intake: Intake,
    private readonly days: BusinessDays,
    private readonly settings: ExpirySettings,
  ) {}

  @Post()
  @TakesFile()
  @Route({
    summary: 'Work out the declarations that expiring long positions need',
    description: 'Nothing is stored or submitted. A position that has a live declaration is given no second.',
    role: 'viewer',
    returns: PlanView,
    downloads: TABLE_TYPES,
  })
  async plan(
    @WhoCalls() caller: Caller,
    @Query({ schema: PlanQuery }) query: PlanQuery,
    @IncomingFile() file: SpooledFile,
  ) {
    const { format, threshold = this.settings.expiry.threshold, multiplier, businessDate } = query;
    const alone = await planExpiry(file.read(), {
      threshold,
      multiplier,
      businessDate,
      calendar: this.days.calendar,
      today: this.days.current(),
    });
    if (!alone.valid) throw invalid(alone.findings);
    const plan = withDeclarations(alone, await this.declaredOn(caller, alone), this.intake.secondDeclaration);
    return format === 'json'
      ? plan
      : download(declarationsFile(plan, format), `declarations.${format}`, MEDIA_TYPES[format]);
  }

  private async declaredOn(caller: Caller, { positions }: Plan) {
    const keyOf = ({ account, instrument }: Decision) => positionKey(account, instrument);
    const live = new Map<string, Map<string, LiveInstruction[]>>();
    const visible = positions.filter(({ account }) => caller.sees(account.member));
    for (const [date, ofDate] of groupBy(visible, ({ businessDate }) => businessDate))
      live.set(date, await liveOn(this.db.manager, date, ofDate.map(keyOf)));
    return (position: Decision) => declarationsAmong(live.get(position.businessDate)?.get(keyOf(position)));
  }
}
