import { Module } from '@nestjs/common';
import { InboundModule } from '../../inbound/inbound.module.js';
import { WebhooksModule } from '../webhooks/webhooks.module.js';
import { MetricsController } from './metrics.controller.js';
import { Metrics } from './metrics.service.js';

@Module({ imports: [InboundModule, WebhooksModule], controllers: [MetricsController], providers: [Metrics] })
export class MetricsModule {}
