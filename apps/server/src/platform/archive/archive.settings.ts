import { featureSettings } from '../settings/feature-settings.js';
import { dataDir, positiveCount } from '../settings/values.js';

export class ArchiveSettings extends featureSettings({
  dataDir,
  maxFileMegabytes: positiveCount.default(1024).describe('The largest file taken, uploaded or pulled.'),
}) {}
