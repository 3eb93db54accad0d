import { z } from 'zod';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { section } from '../../platform/settings/values.js';

const series = section({
  complete: z
    .boolean()
    .default(false)
    .describe('Declares that the downloads handed in cover every listed series, so that an unknown one is a warning.'),
});

export class SeriesSettings extends featureSettings({ series }) {}
