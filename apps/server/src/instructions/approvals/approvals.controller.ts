import { Body, Controller, Post } from '@nestjs/common';
import { z } from 'zod';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { TakesOnBehalfOf } from '../../platform/http/on-behalf-of.js';
import { Id, Route } from '../../platform/http/route.js';
import { memberNumber, reason, ReasonBody } from '../../platform/http/schemas.js';
import { InstructionView, lateReason } from '../lifecycle/instructions.schemas.js';
import { InstructionsService } from '../singles/instructions.service.js';
import { UploadsService } from '../uploads/uploads.service.js';
import { ApprovalsService } from './approvals.service.js';

const Approval = z.strictObject({ reason: reason.optional(), lateReason });
type Approval = z.output<typeof Approval>;

const ofMember = { member: memberNumber.optional().describe("Only this member's.") };
const LateApproval = z.strictObject({ ...ofMember, lateReason: reason });
const LateRefusal = ReasonBody.extend(ofMember);

const Decided = z.object({ count: z.int().describe('How many instructions were decided.') });

@Controller('v1')
export class ApprovalsController {
  constructor(
    private readonly approvals: ApprovalsService,
    private readonly instructions: InstructionsService,
    private readonly uploads: UploadsService,
  ) {}

  @Post('instructions/:id/approve')
  @TakesOnBehalfOf()
  @Route({
    summary: "Approve someone else's instruction, with the rest of its request",
    role: 'approver',
    returns: InstructionView,
  })
  async approve(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: Approval }) approval: Approval) {
    await this.instructions.get(caller, id);
    await this.approvals.approve(caller, { subject: 'instruction', id }, approval);
    return this.instructions.get(caller, id);
  }

  @Post('instructions/:id/decline')
  @TakesOnBehalfOf()
  @Route({
    summary: "Decline someone else's instruction, with the rest of its request",
    role: 'approver',
    returns: InstructionView,
  })
  async decline(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: ReasonBody }) { reason }: ReasonBody) {
    await this.instructions.get(caller, id);
    await this.approvals.decline(caller, { subject: 'instruction', id }, reason);
    return this.instructions.get(caller, id);
  }

  @Post('uploads/:id/approve')
  @TakesOnBehalfOf()
  @Route({ summary: 'Approve all that waits from an upload', role: 'approver', returns: Decided })
  async approveUpload(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: Approval }) approval: Approval) {
    await this.uploads.get(caller, id);
    return { count: await this.approvals.approve(caller, { subject: 'upload', id }, approval) };
  }

  @Post('uploads/:id/decline')
  @TakesOnBehalfOf()
  @Route({ summary: 'Decline all that waits from an upload', role: 'approver', returns: Decided })
  async declineUpload(
    @WhoCalls() caller: Caller,
    @Id() id: string,
    @Body({ schema: ReasonBody }) { reason }: ReasonBody,
  ) {
    await this.uploads.get(caller, id);
    return { count: await this.approvals.decline(caller, { subject: 'upload', id }, reason) };
  }

  @Post('late-instructions/approve')
  @Route({ summary: 'Send all that are held for having missed their cut-off', role: 'approver', returns: Decided })
  async approveLate(
    @WhoCalls() caller: Caller,
    @Body({ schema: LateApproval }) { member, lateReason }: z.output<typeof LateApproval>,
  ) {
    return { count: await this.approvals.approve(caller, { subject: 'late', member }, { lateReason }) };
  }

  @Post('late-instructions/decline')
  @Route({ summary: 'Cancel all that are held for having missed their cut-off', role: 'approver', returns: Decided })
  async declineLate(
    @WhoCalls() caller: Caller,
    @Body({ schema: LateRefusal }) { member, reason }: z.output<typeof LateRefusal>,
  ) {
    return { count: await this.approvals.decline(caller, { subject: 'late', member }, reason) };
  }
}
