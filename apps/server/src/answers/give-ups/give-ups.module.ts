import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { InstructionsModule } from '../../instructions/instructions.module.js';
import { RejectsModule } from '../rejects/rejects.module.js';
import { GiveUpEntity } from './give-up.entity.js';
import { GiveUpsController } from './give-ups.controller.js';
import { GiveUpsService } from './give-ups.service.js';
import { Inbox } from './inbox.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([GiveUpEntity]), InstructionsModule, RejectsModule],
  controllers: [GiveUpsController],
  providers: [GiveUpsService, Inbox],
  exports: [Inbox],
})
export class GiveUpsModule {}
