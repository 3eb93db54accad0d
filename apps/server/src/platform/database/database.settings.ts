import { z } from 'zod';
import { featureSettings } from '../settings/feature-settings.js';
import { dataDir, positiveCount, secret, section } from '../settings/values.js';
import { readDatabaseUrl } from './connection/database-url.js';

const database = section({
  poolSize: z
    .int()
    .min(6)
    .default(14)
    .describe('Connections for requests and jobs. A node opens up to 6 more for its queues.'),
  migrate: z.boolean().default(true).describe('Migrate at start. If off, run `clearpost migrate` after an upgrade.'),
  idleTransactionSeconds: positiveCount
    .refine((seconds) => seconds * 1000 < 2 ** 31, 'Expected no more than 24 days, which is all that PostgreSQL takes')
    .default(60)
    .describe('PostgreSQL ends a transaction left idle this long, so that a frozen node releases its locks.'),
});

export class DatabaseSettings extends featureSettings({
  dataDir,
  databaseUrl: secret(
    'A `postgres:` URL, as psql takes it. Without it, an embedded PostgreSQL runs in the data folder.',
  ).superRefine((url, context) => {
    try {
      if (url) readDatabaseUrl(url);
    } catch (error) {
      context.addIssue((error as Error).message);
    }
  }),
  database,
}) {}
