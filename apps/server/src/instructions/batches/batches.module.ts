import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { LifecycleModule } from '../lifecycle/lifecycle.module.js';
import { BatchesController } from './batches.controller.js';
import { BatchesService } from './batches.service.js';
import { Arrivals } from './delivery/arrivals.service.js';
import { ByRename } from './delivery/by-rename.service.js';
import { Claims } from './delivery/claims.service.js';
import { Contents } from './delivery/contents.service.js';
import { Courier } from './delivery/courier.service.js';
import { Direct } from './delivery/direct.service.js';
import { Progress } from './delivery/progress.service.js';
import { Protocol } from './delivery/protocol.service.js';
import { Deadlines } from './gathering/deadlines.service.js';
import { Gatherer } from './gathering/gatherer.service.js';
import { Timetable } from './gathering/timetable.service.js';
import { Interventions } from './interventions.service.js';
import { BatchRecords } from './records/batch-records.service.js';
import { BatchEntity } from './records/batch.entity.js';
import { LateInstructions } from './records/late.service.js';
import { Packer } from './records/packer.service.js';
import { Pause } from './records/pause.entity.js';
import { SendingController } from './sending.controller.js';
import { Sending } from './sending.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([BatchEntity, Pause]), LifecycleModule],
  controllers: [BatchesController, SendingController],
  providers: [
    BatchesService,
    BatchRecords,
    Interventions,
    Gatherer,
    Timetable,
    Courier,
    Claims,
    Protocol,
    ByRename,
    Direct,
    Contents,
    Progress,
    Arrivals,
    Packer,
    LateInstructions,
    Deadlines,
    Sending,
  ],
  exports: [BatchRecords, Packer],
})
export class BatchesModule {}
