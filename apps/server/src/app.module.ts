import { type DynamicModule, Module } from '@nestjs/common';
import { AcknowledgementsModule } from './answers/acknowledgements/acknowledgements.module.js';
import { GiveUpsModule } from './answers/give-ups/give-ups.module.js';
import { RejectsModule } from './answers/rejects/rejects.module.js';
import { SummaryModule } from './answers/summary/summary.module.js';
import { InboundModule } from './inbound/inbound.module.js';
import { BatchesModule } from './instructions/batches/batches.module.js';
import { InstructionsModule } from './instructions/instructions.module.js';
import { OptionsModule } from './options/options.module.js';
import { SeriesModule } from './options/series/series.module.js';
import { AuditModule } from './oversight/audit/audit.module.js';
import { DoctorModule } from './oversight/doctor/doctor.module.js';
import { EventsModule } from './oversight/events/events.module.js';
import { HealthModule } from './oversight/health/health.module.js';
import { MetricsModule } from './oversight/metrics/metrics.module.js';
import { NotificationsModule } from './oversight/notifications/notifications.module.js';
import { redactSettings } from './oversight/settings/redact.js';
import { SettingsViewModule } from './oversight/settings/settings-view.module.js';
import { REDACTED_SETTINGS } from './oversight/settings/settings.controller.js';
import { WebhooksModule } from './oversight/webhooks/webhooks.module.js';
import { AccessModule } from './platform/access/access.module.js';
import { ArchiveModule } from './platform/archive/archive.module.js';
import { CalendarModule } from './platform/calendar/calendar.module.js';
import { Clock } from './platform/calendar/clock.js';
import { ConnectionsModule } from './platform/connections/connections.module.js';
import { DatabaseModule } from './platform/database/database.module.js';
import { ExceptionsModule } from './platform/exceptions/exceptions.module.js';
import { JobsModule } from './platform/jobs/jobs.module.js';
import { JournalModule } from './platform/journal/journal.module.js';
import { providerOf } from './platform/settings/feature-settings.js';
import { FEATURE_SETTINGS, type Settings, settingsSchema } from './settings.js';
import { StockLoanModule } from './stock-loan/stock-loan.module.js';
import { TradesModule } from './trades/trades.module.js';

// In the order of the API's reference.
@Module({
  imports: [
    DatabaseModule,
    JournalModule,
    ExceptionsModule,
    JobsModule,
    ArchiveModule,
    CalendarModule,
    ConnectionsModule,
    HealthModule,
    AccessModule,
    SettingsViewModule,
    AuditModule,
    EventsModule,
    WebhooksModule,
    NotificationsModule,
    DoctorModule,
    MetricsModule,
    InstructionsModule,
    InboundModule,
    StockLoanModule,
    BatchesModule,
    AcknowledgementsModule,
    RejectsModule,
    GiveUpsModule,
    SummaryModule,
    OptionsModule,
    TradesModule,
    SeriesModule,
  ],
})
export class AppModule {
  static of(settings: Settings, clock: Clock): DynamicModule {
    const given = [
      ...FEATURE_SETTINGS.map((feature) => providerOf(feature, settings)),
      { provide: REDACTED_SETTINGS, useValue: redactSettings(settingsSchema, settings) },
      { provide: Clock, useValue: clock },
    ];
    return { module: AppModule, global: true, providers: given, exports: given };
  }
}
