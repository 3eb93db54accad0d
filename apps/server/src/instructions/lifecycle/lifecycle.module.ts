import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { InstructionEntity } from './instruction.entity.js';
import { Transitions } from './transitions.service.js';
import { Undone } from './undone.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([InstructionEntity])],
  providers: [Transitions, Undone],
  exports: [Transitions],
})
export class LifecycleModule {}
