import { Body, Controller, Get, Post } from '@nestjs/common';
import { Caller, WhoCalls } from '../../platform/http/caller.js';
import { Route } from '../../platform/http/route.js';
import { PauseBody, SendingView } from './batches.schemas.js';
import { Sending } from './sending.service.js';

@Controller('v1/sending')
export class SendingController {
  constructor(private readonly sending: Sending) {}

  @Get()
  @Route({ summary: 'The pauses in force', role: 'viewer', returns: SendingView })
  get(@WhoCalls() caller: Caller) {
    return this.sending.describe(caller);
  }

  @Post('pause')
  @Route({
    summary: 'Stop sending, for one member or for all',
    description: 'Instructions are still taken, and stay queued.',
    role: 'submitter',
    returns: SendingView,
  })
  pause(@WhoCalls() caller: Caller, @Body({ schema: PauseBody }) body: PauseBody) {
    return this.sending.pause(caller, body);
  }

  @Post('resume')
  @Route({
    summary: 'End a pause',
    description: "Ending the pause of all leaves each member's own in force.",
    role: 'approver',
    returns: SendingView,
  })
  resume(@WhoCalls() caller: Caller, @Body({ schema: PauseBody }) body: PauseBody) {
    return this.sending.resume(caller, body);
  }
}
