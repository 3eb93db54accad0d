import { BullModule } from '@nestjs/bullmq';
import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AuditModule } from '../audit/audit.module.js';
import { EventsModule } from '../events/events.module.js';
import { WebhookDelivery } from './delivery.service.js';
import { WebhookDispatch, WEBHOOKS } from './dispatch.service.js';
import { WebhookState } from './webhook-state.entity.js';
import { WebhooksController } from './webhooks.controller.js';
import { WebhooksService } from './webhooks.service.js';

@Module({
  imports: [
    AuditModule,
    EventsModule,
    TypeOrmModule.forFeature([WebhookState]),
    BullModule.registerQueue({ name: WEBHOOKS }),
  ],
  controllers: [WebhooksController],
  providers: [WebhooksService, WebhookDelivery, WebhookDispatch],
  exports: [WebhooksService],
})
export class WebhooksModule {}
