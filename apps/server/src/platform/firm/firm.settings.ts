import { z } from 'zod';
import { memberSetting } from '../http/schemas.js';
import { featureSettings } from '../settings/feature-settings.js';

export class FirmSettings extends featureSettings({
  members: z
    .array(memberSetting)
    .default([])
    .describe("The firm's own clearing members. An instruction for any other gets a warning."),
}) {}
