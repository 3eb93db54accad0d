import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { InstructionView } from '../../instructions/lifecycle/instructions.schemas.js';
import { InstructionsService } from '../../instructions/singles/instructions.service.js';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { Id, ListRoute, Route } from '../../platform/http/route.js';
import { ReasonBody } from '../../platform/http/schemas.js';
import {
  AcknowledgementDetailView,
  AcknowledgementQuery,
  AcknowledgementView,
  Changed,
  DismissFileBody,
  MatchBody,
  OutcomeBody,
} from './acknowledgements.schemas.js';
import { AcknowledgementsService } from './acknowledgements.service.js';
import { ByHand } from './by-hand.service.js';

@Controller('v1')
export class AcknowledgementsController {
  constructor(
    private readonly acknowledgements: AcknowledgementsService,
    private readonly instructions: InstructionsService,
    private readonly byHand: ByHand,
  ) {}

  @Get('acknowledgements')
  @ListRoute({ summary: "OCC's answers, newest first", role: 'viewer', item: AcknowledgementView })
  list(@WhoCalls() caller: Caller, @Query({ schema: AcknowledgementQuery }) query: AcknowledgementQuery) {
    return this.acknowledgements.list(caller, query);
  }

  @Get('acknowledgements/:id')
  @Route({ summary: 'An answer, with its XML and candidates', role: 'viewer', returns: AcknowledgementDetailView })
  get(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.acknowledgements.detail(caller, id);
  }

  @Post('acknowledgements/:id/match')
  @Route({ summary: 'Apply an answer to an instruction', role: 'submitter', returns: AcknowledgementDetailView })
  async match(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: MatchBody }) body: MatchBody) {
    await this.acknowledgements.get(caller, id);
    await this.instructions.get(caller, body.instructionId);
    await this.byHand.match(caller, id, body);
    return this.acknowledgements.detail(caller, id);
  }

  @Post('acknowledgements/:id/dismiss')
  @Route({
    summary: 'Dismiss an answer that is to change nothing',
    description: 'A `conflicting` one takes an approver.',
    role: 'submitter',
    returns: AcknowledgementDetailView,
  })
  async dismiss(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: ReasonBody }) { reason }: ReasonBody) {
    await this.acknowledgements.get(caller, id);
    await this.byHand.dismiss(caller, id, reason);
    return this.acknowledgements.detail(caller, id);
  }

  @Post('acknowledgements/dismiss')
  @Route({ summary: 'Dismiss every unmatched answer of a DDS file', role: 'submitter', returns: Changed })
  async dismissFile(@WhoCalls() caller: Caller, @Body({ schema: DismissFileBody }) body: DismissFileBody) {
    return { count: await this.byHand.dismissFile(caller, body) };
  }

  @Post('instructions/:id/outcome')
  @Route({
    summary: 'Record what OCC says became of a sent instruction',
    description: "Going against OCC's answer, or undoing any acceptance, takes an approver.",
    role: 'submitter',
    returns: InstructionView,
  })
  async settle(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: OutcomeBody }) outcome: OutcomeBody) {
    await this.instructions.get(caller, id);
    await this.byHand.settleInstruction(caller, id, outcome);
    return this.instructions.get(caller, id);
  }

  @Post('batches/:id/outcome')
  @Route({
    summary: "Record what OCC says became of a batch's unanswered instructions",
    role: 'submitter',
    returns: Changed,
  })
  async settleBatch(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: OutcomeBody }) outcome: OutcomeBody) {
    return { count: await this.byHand.settleBatch(caller, id, outcome) };
  }
}
