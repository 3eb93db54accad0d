import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { InboundModule } from '../../inbound/inbound.module.js';
import { BatchesModule } from '../../instructions/batches/batches.module.js';
import { InstructionsModule } from '../../instructions/instructions.module.js';
import { GiveUpsModule } from '../give-ups/give-ups.module.js';
import { AcknowledgementEntity } from '../matching/acknowledgement.entity.js';
import { Effects } from '../matching/effects.service.js';
import { Matcher } from '../matching/matcher.service.js';
import { Retraction } from '../matching/retraction.service.js';
import { Watch } from '../matching/watch.service.js';
import { RejectsModule } from '../rejects/rejects.module.js';
import { AcknowledgementsController } from './acknowledgements.controller.js';
import { AcknowledgementsService } from './acknowledgements.service.js';
import { ByHand } from './by-hand.service.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([AcknowledgementEntity]),
    InstructionsModule,
    BatchesModule,
    InboundModule,
    RejectsModule,
    GiveUpsModule,
  ],
  controllers: [AcknowledgementsController],
  providers: [AcknowledgementsService, ByHand, Matcher, Effects, Retraction, Watch],
})
export class AcknowledgementsModule {}
