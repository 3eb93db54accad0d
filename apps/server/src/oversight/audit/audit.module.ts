import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AuditController } from './audit.controller.js';
import { AuditService } from './audit.service.js';
import { SealEntity } from './seal.entity.js';
import { Sealer } from './sealer.service.js';
import { Verifier } from './verifier.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([SealEntity])],
  controllers: [AuditController],
  providers: [AuditService, Sealer, Verifier],
  exports: [Sealer],
})
export class AuditModule {}
