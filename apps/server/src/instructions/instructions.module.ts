import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ApprovalsController } from './approvals/approvals.controller.js';
import { ApprovalsService } from './approvals/approvals.service.js';
import { BatchesModule } from './batches/batches.module.js';
import { Intake } from './intake/intake.service.js';
import { LifecycleModule } from './lifecycle/lifecycle.module.js';
import { InstructionTypesController } from './singles/instruction-types.controller.js';
import { InstructionsController } from './singles/instructions.controller.js';
import { InstructionsService } from './singles/instructions.service.js';
import { Submissions } from './singles/submissions.service.js';
import { Cancellation } from './uploads/cancellation.service.js';
import { Upload } from './uploads/upload.entity.js';
import { UploadsController } from './uploads/uploads.controller.js';
import { UploadsService } from './uploads/uploads.service.js';

@Module({
  imports: [LifecycleModule, BatchesModule, TypeOrmModule.forFeature([Upload])],
  controllers: [InstructionsController, InstructionTypesController, UploadsController, ApprovalsController],
  providers: [InstructionsService, Intake, Submissions, UploadsService, Cancellation, ApprovalsService],
  exports: [InstructionsService, Intake, LifecycleModule],
})
export class InstructionsModule {}
