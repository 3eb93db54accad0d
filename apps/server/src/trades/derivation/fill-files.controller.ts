import { handInController } from '../../inbound/files/hand-in.controller.js';
import { FILLS } from './fill-files.service.js';

export const FillsHandIn = handInController({
  path: 'v1/fills/files',
  tag: 'Fills',
  kind: FILLS,
  summary: 'Hand in a FIX drop-copy log or a BOE capture',
  description:
    'Answers once its fills are derived. The same bytes again are a 200. Files are listed at `/v1/dds/files?kind=fills`.',
});
