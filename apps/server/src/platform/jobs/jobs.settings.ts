import { z } from 'zod';
import { featureSettings } from '../settings/feature-settings.js';
import { positiveCount, section } from '../settings/values.js';

const jobs = section({
  enabled: z
    .boolean()
    .default(true)
    .describe('Whether `serve` also runs jobs. Switch off to leave them to `clearpost worker`.'),
  lockSeconds: positiveCount.default(30).describe('How long a silent worker keeps its job before another takes over.'),
});

export class JobsSettings extends featureSettings({ jobs }) {}
