import { z } from 'zod';
import { flag, instant } from '../../platform/http/schemas.js';
import { FileCounts } from '../files/counts.js';

export const DdsPullOptions = z.strictObject({
  force: flag.describe('Download also the files whose size and time are unchanged. None is stored twice.'),
});
export type DdsPullOptions = z.output<typeof DdsPullOptions>;

const PulledFileView = z.object({
  name: z.string(),
  size: z.int(),
  outcome: z
    .enum(['stored', 'repeated', 'quarantined', 'waiting', 'failed'])
    .describe('`repeated`: the same bytes came before. The next pull looks again at what is `waiting` or `failed`.'),
  reason: z.string().nullable(),
  fileId: z.string().nullable(),
  counts: FileCounts.nullable(),
});
export type PulledFileView = z.output<typeof PulledFileView>;

export const DdsPullView = z
  .object({
    files: z.array(PulledFileView).describe('The new and changed files, oldest first.'),
    unchanged: z.int().describe('Files that an earlier pull took.'),
    ignored: z.int().describe('Files with hidden or temporary names.'),
    deleted: z.int(),
  })
  .meta({ id: 'DdsPull' });
export type DdsPullView = z.output<typeof DdsPullView>;

export const LastPullView = z.object({ succeededAt: instant.nullable() }).meta({ id: 'LastDdsPull' });
