import { Controller, Get } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { z } from 'zod';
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
  @Route({ summary: 'The database answers, so requests can be taken', role: 'anyone', returns: Health })
  async ready() {
    await this.db.query('SELECT 1').catch(() => {
      throw new Problem(503, 'The database does not answer.');
    });
    return { status: 'ok' };
  }
}
