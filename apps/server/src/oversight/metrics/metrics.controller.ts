import { Controller, Get, StreamableFile } from '@nestjs/common';
import { prometheusContentType } from 'prom-client';
import { Route } from '../../platform/http/route.js';
import { Metrics } from './metrics.service.js';

@Controller('metrics')
export class MetricsController {
  constructor(private readonly metrics: Metrics) {}

  @Get()
  @Route({ summary: 'Metrics for Prometheus', role: 'viewer', firmWide: true, downloads: ['text/plain'] })
  async scrape() {
    return new StreamableFile(Buffer.from(await this.metrics.scrape()), { type: prometheusContentType });
  }
}
