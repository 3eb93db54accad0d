import { Controller, Post } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { Connections } from '../../platform/connections/connections.service.js';
import { Route } from '../../platform/http/route.js';
import { Report } from './doctor.schemas.js';
import { examine, EXAMINED_SETTINGS, type ExaminedSettings, reportOf } from './examine.js';

@Controller('v1/doctor')
export class DoctorController {
  private running?: Promise<Report>;

  constructor(
    private readonly modules: ModuleRef,
    private readonly connections: Connections,
  ) {}

  @Post()
  @Route({
    summary: "Try this node's database, connections and settings, and say what to mend",
    description:
      'It sends and stores no file. It is a POST because it logs in to other servers, and so must not be polled.',
    role: 'admin',
    firmWide: true,
    returns: Report,
  })
  run(): Promise<Report> {
    // Callers share a run, so that many cannot mean many logins.
    return (this.running ??= this.examine().finally(() => (this.running = undefined)));
  }

  private async examine(): Promise<Report> {
    const parts = EXAMINED_SETTINGS.map((feature) => this.modules.get<object>(feature, { strict: false }));
    const settings = Object.assign({}, ...parts) as ExaminedSettings;
    // Not business time: a certificate expires by the real clock.
    return reportOf(await examine({ settings, connections: this.connections, now: new Date() }));
  }
}
