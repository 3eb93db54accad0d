import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { InboundModule } from '../inbound/inbound.module.js';
import { BatchesModule } from '../instructions/batches/batches.module.js';
import { InstructionsModule } from '../instructions/instructions.module.js';
import { Intake } from '../instructions/intake/intake.service.js';
import { AllocationGroup } from './allocation/allocation-group.entity.js';
import { AllocationsController } from './allocation/allocations.controller.js';
import { Allocator } from './allocation/allocator.service.js';
import { withinFills } from './allocation/fills.screen.js';
import { Proposals } from './allocation/proposals.service.js';
import { keepInGroup } from './allocation/repairs.js';
import { Derivation } from './derivation/derivation.service.js';
import { Excess } from './derivation/excess.service.js';
import { FillsHandIn } from './derivation/fill-files.controller.js';
import { FillFiles } from './derivation/fill-files.service.js';
import { StaleAllocations } from './derivation/stale-allocations.service.js';
import { FillEntity } from './fills/fill.entity.js';
import { FillsController } from './fills/fills.controller.js';
import { FillsService } from './fills/fills.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([FillEntity, AllocationGroup]), InboundModule, InstructionsModule, BatchesModule],
  controllers: [AllocationsController, FillsHandIn, FillsController],
  providers: [FillsService, FillFiles, Derivation, Allocator, Proposals, StaleAllocations, Excess],
})
export class TradesModule {
  constructor(intake: Intake) {
    intake.addScreen(withinFills);
    intake.onRepair(keepInGroup);
  }
}
