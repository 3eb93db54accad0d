import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { TakesSecret } from '../../http/bodies.js';
import { Caller, WhoCalls } from '../../http/caller.js';
import { ListQuery } from '../../http/listing.js';
import { Id, ListRoute, Route } from '../../http/route.js';
import { NewPerson, PersonChange, PersonReset, PersonView, PersonWithPasswordView } from './people.schemas.js';
import { PeopleService } from './people.service.js';

const ADMIN = { role: 'admin', firmWide: true } as const;

@Controller('v1/people')
export class PeopleController {
  constructor(private readonly people: PeopleService) {}

  @Post()
  @TakesSecret()
  @Route({ summary: 'Add a person who may sign in', ...ADMIN, status: 201, returns: PersonWithPasswordView })
  add(@WhoCalls() caller: Caller, @Body({ schema: NewPerson }) wanted: NewPerson) {
    return this.people.add(caller.name, wanted);
  }

  @Get()
  @ListRoute({ summary: 'People, by name', ...ADMIN, item: PersonView })
  list(@Query({ schema: ListQuery }) query: ListQuery) {
    return this.people.list(query);
  }

  @Get(':id')
  @Route({ summary: 'One person', ...ADMIN, returns: PersonView })
  get(@Id() id: string) {
    return this.people.get(id);
  }

  @Post(':id/change')
  @Route({ summary: "Change a person's role or members; what is left out stays", ...ADMIN, returns: PersonView })
  change(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: PersonChange }) change: PersonChange) {
    return this.people.change(caller.name, id, change);
  }

  @Post(':id/disable')
  @Route({ summary: 'Disable a person and end their sessions', ...ADMIN, returns: PersonView })
  disable(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.people.disable(caller.name, id);
  }

  @Post(':id/enable')
  @Route({ summary: 'Let a disabled person sign in again', ...ADMIN, returns: PersonView })
  enable(@WhoCalls() caller: Caller, @Id() id: string) {
    return this.people.enable(caller.name, id);
  }

  @Post(':id/reset')
  @TakesSecret()
  @Route({ summary: "Reset a person's password and end their sessions", ...ADMIN, returns: PersonWithPasswordView })
  reset(@WhoCalls() caller: Caller, @Id() id: string, @Body({ schema: PersonReset }) reset: PersonReset) {
    return this.people.reset(caller.name, id, reset);
  }
}
