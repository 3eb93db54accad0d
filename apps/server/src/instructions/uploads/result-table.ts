import { buffer } from 'node:stream/consumers';
import type { StreamableFile } from '@nestjs/common';
import { MEDIA_TYPES } from '#libs/files/tabular';
import { type ByteSource, peek } from '#libs/files/text';
import { isTable, tableWithResults } from '#libs/occ/instruction-tables';
import { HEAD_BYTES, type InstructionType } from '#libs/occ/instructions';
import { download } from '../../platform/http/download.js';
import { Problem } from '../../platform/http/problem.js';
import type { VerdictView } from './uploads.schemas.js';

/** Asked before anything is queued, so that a refusal of the format never hides an upload that was taken. */
export async function requireTable(source: ByteSource): Promise<void> {
  const { head } = await peek(source, HEAD_BYTES);
  if (!isTable(head))
    throw new Problem(400, 'Only a CSV or xlsx file can come back as a table. Leave out format=table.');
}

/** The user's own table, with a result column. */
export async function resultTable(
  source: ByteSource,
  name: string,
  verdicts: VerdictView[],
  type?: InstructionType,
): Promise<StreamableFile> {
  const results = verdicts.map((verdict) => ({ ...verdict, id: verdict.instructionId }));
  const { format, content } = await tableWithResults(source, results, { type });
  return download([await buffer(content)], `${name.replace(/\.\w+$/, '')}-results.${format}`, MEDIA_TYPES[format]);
}
