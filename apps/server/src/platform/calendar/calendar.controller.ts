import { Controller, Get } from '@nestjs/common';
import { z } from 'zod';
import { INSTRUCTION_TYPES } from '#libs/occ/instructions';
import { Route } from '../http/route.js';
import { instant } from '../http/schemas.js';
import { BusinessDays } from './business-days.service.js';

const BusinessDayView = z
  .object({
    now: instant,
    businessDate: z.string(),
    openToday: z.boolean(),
    previousBusinessDate: z.string(),
    nextBusinessDate: z.string(),
    cutOffs: z.array(
      z.object({ time: z.string().describe('In Chicago.'), at: instant, types: z.array(z.enum(INSTRUCTION_TYPES)) }),
    ),
    enforced: z.boolean().describe('False in a rehearsal, where past, closed and late dates only warn.'),
  })
  .meta({ id: 'BusinessDay' });

@Controller('v1/business-day')
export class CalendarController {
  constructor(private readonly days: BusinessDays) {}

  @Get()
  @Route({ summary: 'The current business date and its cut-offs', role: 'viewer', returns: BusinessDayView })
  current() {
    return this.days.describeToday();
  }
}
