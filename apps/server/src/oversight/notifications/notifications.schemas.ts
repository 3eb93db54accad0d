import { z } from 'zod';
import { URGENCIES } from '../../platform/exceptions/exception-kind.js';
import { instant } from '../../platform/http/schemas.js';
import { CHANNEL_TYPES } from './notifications.settings.js';

export const ChannelView = z
  .object({
    name: z.string(),
    type: z.enum(CHANNEL_TYPES),
    destination: z.string().describe('Its recipients, or its URL without the path, which may be secret.'),
    urgencies: z.array(z.enum(URGENCIES)),
    members: z.array(z.string()).nullable(),
    waiting: z.int().describe('Exceptions whose beginning or end it has still to be told.'),
    failures: z.int().describe('In a row.'),
    lastError: z.string().nullable(),
    nextAttemptAt: instant.nullable(),
    lastSentAt: instant.nullable(),
  })
  .meta({ id: 'NoticeChannel' });

export const TestResult = z
  .object({
    sent: z.boolean().describe('Whether the channel took it.'),
    error: z.string().nullable().describe('Why not, or which recipients were refused.'),
  })
  .meta({ id: 'NoticeTest' });
