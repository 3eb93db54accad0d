import { Body, Controller, Post } from '@nestjs/common';
import { z } from 'zod';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { Id, Route } from '../../platform/http/route.js';
import { reason, ReasonBody } from '../../platform/http/schemas.js';
import { InstructionView, lateReason } from '../lifecycle/instructions.schemas.js';
import { InstructionsService } from '../singles/instructions.service.js';
import { UploadsService } from '../uploads/uploads.service.js';
import { ApprovalsService } from './approvals.service.js';

const Approval = z.strictObject({ reason: reason.optional(), lateReason });
type Approval = z.output<typeof Approval>;

const Decided = z.object({ count: z.int().describe('How many instructions were decided.') });

@Controller('v1')
export class ApprovalsController {
  constructor(
    private readonly approvals: ApprovalsService,
    private readonly instructions: InstructionsService,
    private readonly uploads: UploadsService,
  ) {}

  @Post('instructions/:id/approve')
  @Route({ summary: "Approve someone else's instruction", role: 'approver', returns: InstructionView })
  async approve(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: Approval }) approval: Approval) {
    await this.instructions.get(caller, id);
    await this.approvals.approve(caller, { subject: 'instruction', id }, approval);
    return this.instructions.get(caller, id);
  }

  @Post('instructions/:id/decline')
  @Route({ summary: "Decline someone else's instruction", role: 'approver', returns: InstructionView })
  async decline(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: ReasonBody }) { reason }: ReasonBody) {
    await this.instructions.get(caller, id);
    await this.approvals.decline(caller, { subject: 'instruction', id }, reason);
    return this.instructions.get(caller, id);
  }

  @Post('uploads/:id/approve')
  @Route({ summary: 'Approve all that waits from an upload', role: 'approver', returns: Decided })
  async approveUpload(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: Approval }) approval: Approval) {
    await this.uploads.get(caller, id);
    return { count: await this.approvals.approve(caller, { subject: 'upload', id }, approval) };
  }

  @Post('uploads/:id/decline')
  @Route({ summary: 'Decline all that waits from an upload', role: 'approver', returns: Decided })
  async declineUpload(
    @WhoCalls() caller: Caller,
    @Id() id: string,
    @Body({ schema: ReasonBody }) { reason }: ReasonBody,
  ) {
    await this.uploads.get(caller, id);
    return { count: await this.approvals.decline(caller, { subject: 'upload', id }, reason) };
  }
}
