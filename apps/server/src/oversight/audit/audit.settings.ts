import { z } from 'zod';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { positiveCount, secret, section, timeOfDay } from '../../platform/settings/values.js';

const audit = section({
  key: secret('Seals the audit trail with HMAC, so that no one who has only the database can seal it anew.').refine(
    (key) => key === undefined || key.length >= 32,
    'Expected at least 32 characters',
  ),
  keyFrom: positiveCount
    .default(1)
    .describe('The position from which the key is used. To add a key to an existing trail, give one past its head.'),
  formerKeys: z
    .array(z.string().min(1))
    .default([])
    .meta({ description: 'Keys that were replaced. They still verify what they sealed.', secret: true }),
  verifyAt: timeOfDay.optional().describe('Verifies the trail daily at this Chicago time. A fault is an exception.'),
});

export class AuditSettings extends featureSettings({ audit }) {}
