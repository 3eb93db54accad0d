import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { InstructionEntity } from './instruction.entity.js';
import { Transitions } from './transitions.service.js';

@Module({ imports: [TypeOrmModule.forFeature([InstructionEntity])], providers: [Transitions], exports: [Transitions] })
export class LifecycleModule {}
