import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { InstructionsModule } from '../../instructions/instructions.module.js';
import { RejectRecords } from './reject-records.service.js';
import { RejectEntity } from './reject.entity.js';
import { RejectsController } from './rejects.controller.js';
import { RejectsService } from './rejects.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([RejectEntity]), InstructionsModule],
  controllers: [RejectsController],
  providers: [RejectsService, RejectRecords],
  exports: [RejectRecords],
})
export class RejectsModule {}
