import { Controller, Get } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { z } from 'zod';
import { REQUIRE_WRITABLE } from '../../platform/database/connection/session.js';
import { READ_ONLY } from '../../platform/database/connection/unusable.js';
import { errorCode } from '../../platform/database/sql.js';
import { Problem } from '../../platform/http/problem.js';
import { Route } from '../../platform/http/route.js';

const Health = z.object({ status: z.literal('ok') });

@Controller('health')
export class HealthController {
  constructor(private readonly db: DataSource) {}

  @Get('live')
  @Route({ summary: 'The process is running', role: 'anyone', returns: Health })
  live() {
    return { status: 'ok' };
  }

  @Get('ready')
  @Route({
    summary: 'The database answers and takes writes, so requests can be taken',
    role: 'anyone',
    returns: Health,
  })
  async ready() {
    await this.db.query(REQUIRE_WRITABLE).catch((error: unknown) => {
      throw new Problem(503, `The database ${errorCode(error) === READ_ONLY ? 'is read-only' : 'does not answer'}.`);
    });
    return { status: 'ok' };
  }
}
