import { z } from 'zod';
import { INSTRUCTION_TYPES } from '#libs/occ/instructions';
import { isoDate } from '../http/schemas.js';
import { featureSettings } from '../settings/feature-settings.js';
import { section, timeOfDay } from '../settings/values.js';

const calendar = section({
  openDays: z.array(isoDate).default([]).describe('Weekend days or holidays on which OCC is open.'),
  closedDays: z.array(isoDate).default([]).describe('Closures that the holiday rules do not know.'),
  cutOffs: z
    .partialRecord(z.enum(['default', ...INSTRUCTION_TYPES]), timeOfDay)
    .default({})
    .describe('The Chicago time from which each type is late, such as `{"exercise":"19:00","default":"20:00"}`.'),
  enforce: z
    .boolean()
    .default(true)
    .describe('Switch off only to rehearse: past, closed and late dates then only warn, and are sent.'),
}).refine(
  ({ openDays, closedDays }) => !openDays.some((day) => closedDays.includes(day)),
  'A day is both open and closed',
);

export class CalendarSettings extends featureSettings({ calendar }) {}
