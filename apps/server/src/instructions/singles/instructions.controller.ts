import { Body, Controller, Get, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { IdempotencyKey, TakesIdempotencyKey } from '../../platform/http/idempotency-key.js';
import { TakesOnBehalfOf } from '../../platform/http/on-behalf-of.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import type { Submitter } from '../intake/candidate.js';
import {
  CancelBody,
  DryRunView,
  InstructionDetailView,
  InstructionInput,
  InstructionQuery,
  InstructionView,
  SubmitQuery,
} from '../lifecycle/instructions.schemas.js';
import { InstructionsService } from './instructions.service.js';
import { Submissions } from './submissions.service.js';
import { TypedInstruction } from './typed.schemas.js';

@Controller('v1/instructions')
export class InstructionsController {
  constructor(
    private readonly instructions: InstructionsService,
    private readonly submissions: Submissions,
  ) {}

  @Post()
  @TakesOnBehalfOf()
  @Route({ summary: 'Submit an instruction', role: 'submitter', status: 201, returns: InstructionView })
  @TakesIdempotencyKey()
  async submit(
    @WhoCalls() caller: Caller,
    @Body({ schema: InstructionInput }) body: unknown,
    @Query({ schema: SubmitQuery }) query: SubmitQuery,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ) {
    const { instruction, replayed } = await this.submissions.submit(body, submitterOf(caller, query), key);
    reply.header('location', `/v1/instructions/${instruction.id}`);
    if (replayed) reply.header('idempotent-replayed', 'true');
    return instruction;
  }

  @Post('dry-run')
  @Route({ summary: 'Check an instruction and see its FIXML, storing nothing', role: 'viewer', returns: DryRunView })
  dryRun(
    @WhoCalls() caller: Caller,
    @Body({ schema: InstructionInput }) body: unknown,
    @Query({ schema: SubmitQuery }) query: SubmitQuery,
  ) {
    return this.instructions.dryRun(body, submitterOf(caller, query));
  }

  @Post('typed/dry-run')
  @Route({
    summary: 'Check what a person has typed into a form, storing nothing',
    description:
      "Each text is read as a table's cell is, so `1/15/2027`, `$65.00` and `1,200` will do. Submit the `instruction` that comes back.",
    role: 'viewer',
    returns: DryRunView,
  })
  dryRunTyped(
    @WhoCalls() caller: Caller,
    @Body({ schema: TypedInstruction }) body: TypedInstruction,
    @Query({ schema: SubmitQuery }) query: SubmitQuery,
  ) {
    return this.instructions.dryRunTyped(body, submitterOf(caller, query));
  }

  @Get()
  @ListRoute({ summary: 'Instructions, newest first', role: 'viewer', item: InstructionView })
  list(@WhoCalls() caller: Caller, @Query({ schema: InstructionQuery }) query: InstructionQuery) {
    return this.instructions.list(caller, query);
  }

  @Get(':id')
  @Route({ summary: 'An instruction, with its FIXML and timeline', role: 'viewer', returns: InstructionDetailView })
  get(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.instructions.detail(caller, id);
  }

  @Post(':id/cancel')
  @Route({ summary: 'Cancel an instruction that is not yet in a batch', role: 'submitter', returns: InstructionView })
  cancel(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: CancelBody }) { reason }: CancelBody) {
    return this.instructions.cancel(caller, id, reason);
  }
}

const submitterOf = (caller: Caller, { lateReason, replaces }: SubmitQuery): Submitter => ({
  caller,
  lateReason,
  replaces: { instructionId: replaces },
});
