import { z } from 'zod';
import { featureSettings } from './feature-settings.js';

export class LogSettings extends featureSettings({
  logLevel: z
    .enum(['trace', 'debug', 'info', 'warn', 'error', 'silent'])
    .default('info')
    .describe('The least level logged.'),
}) {}
