import { Controller, Get, Query } from '@nestjs/common';
import { handInController } from '../../inbound/files/hand-in.controller.js';
import { ListRoute } from '../../platform/http/route.js';
import { seriesFiles } from './series-files.js';
import { SeriesQuery, SeriesView } from './series.schemas.js';
import { SeriesService } from './series.service.js';

export const SeriesHandIn = handInController({
  path: 'v1/series/files',
  tag: 'Series',
  kind: seriesFiles.name,
  summary: "Hand in OCC's series download",
  description: 'The same bytes again are a 200. Files are listed at `/v1/dds/files?kind=series`.',
  firmWide: true,
});

@Controller('v1/series')
export class SeriesController {
  constructor(private readonly series: SeriesService) {}

  @Get()
  @ListRoute({ summary: 'Series, with their changes by exchange', role: 'viewer', item: SeriesView })
  list(@Query({ schema: SeriesQuery }) query: SeriesQuery) {
    return this.series.list(query);
  }
}
