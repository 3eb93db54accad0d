import { Module } from '@nestjs/common';
import { FileKinds } from '../../inbound/files/file-kinds.service.js';
import { InboundModule } from '../../inbound/inbound.module.js';
import { InstructionsModule } from '../../instructions/instructions.module.js';
import { Intake } from '../../instructions/intake/intake.service.js';
import { seriesFiles } from './series-files.js';
import { SeriesController, SeriesHandIn } from './series.controller.js';
import { listedSeries } from './series.screen.js';
import { SeriesService } from './series.service.js';
import { SeriesSettings } from './series.settings.js';

@Module({
  imports: [InboundModule, InstructionsModule],
  controllers: [SeriesHandIn, SeriesController],
  providers: [SeriesService],
})
export class SeriesModule {
  constructor(kinds: FileKinds, intake: Intake, settings: SeriesSettings) {
    kinds.define(seriesFiles);
    intake.addScreen(listedSeries(settings.series));
  }
}
