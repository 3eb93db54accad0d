import { quoted } from '#libs/base/findings';
import type { Row, Table } from '#libs/files/tabular';
import { peek, type ByteSource } from '#libs/files/text';
import { HEAD_BYTES, INSTRUCTION_TYPES, notationOf, readInstructions } from '#libs/occ/instructions';
import type { Verdict, VerdictChunk } from '#libs/occ/instructions';
import { checkRow, type FileOptions } from './check-row.js';
import { findings } from './codes.js';
import { fieldColumns, OSI_COLUMN, RESULT_COLUMN, TYPE_COLUMN } from './columns.js';

const CHUNK_ROWS = 500;

/** A title such as [Confidential], which only starts like JSON. */
const BRACKETED_WORD = /^[\0\x80-\xff\s]*\[(?!null)\0?[a-z]/i;

/** Whether a file that starts with these bytes is for the table reader, not FIXML or JSON. */
export const isTable = (head: Buffer): boolean =>
  !notationOf(head) || BRACKETED_WORD.test(head.toString('latin1', 0, 32));

/** Every type's columns are known whatever the type, so that a mixed table's empty ones do no harm. */
export async function openInstructionTable(source: ByteSource, { type }: FileOptions): Promise<Table> {
  const { openTable } = await import('#libs/files/tabular');
  const whenMissing = 'Add it, or give the type of the whole file (--type).';
  const typeColumn = { ...TYPE_COLUMN, required: !type, whenMissing };
  return openTable(source, [typeColumn, ...fieldColumns(INSTRUCTION_TYPES), OSI_COLUMN, RESULT_COLUMN]);
}

/** A table that comes back from an upload has lost its styling, so only its result shows that a row was left out. */
const BARRING_RESULTS = [
  [/^queued/i, 'already-queued', 'was sent before. Delete the row, or clear its result to send it again.'],
  [
    /^refused.*(row is|row was) (hidden|struck out)/is,
    'left-out-before',
    'was hidden or struck out. Delete the row, or clear its result if it is meant.',
  ],
] as const;

function verdictOn(row: Row, options: FileOptions): Verdict {
  const { result = '', ...values } = row.values;
  const verdict = checkRow({ ...row, values }, options);
  const [, code, why] = BARRING_RESULTS.find(([shows]) => shows.test(result)) ?? [];
  if (!code) return verdict;
  const { path, place } = row.locate(RESULT_COLUMN.key);
  const barred = findings.error(code, path, `The result ${quoted(result)} shows that this row ${why}`, place);
  return { ...verdict, instruction: undefined, undated: undefined, findings: [barred, ...verdict.findings] };
}

/** `readInstructions` for CSV and xlsx as well as FIXML, JSON and JSON Lines, told apart by content. */
export async function* readInstructionFile(input: ByteSource, options: FileOptions = {}): AsyncGenerator<VerdictChunk> {
  const { head, source } = await peek(input, HEAD_BYTES);
  yield* isTable(head) ? readTable(source, options) : readInstructions(source, options);
}

async function* readTable(source: ByteSource, options: FileOptions): AsyncGenerator<VerdictChunk> {
  const table = await openInstructionTable(source, options);
  let chunk: VerdictChunk = { verdicts: [], fileFindings: [] };
  for await (const row of table.rows()) {
    if (chunk.verdicts.length === CHUNK_ROWS) {
      yield chunk;
      chunk = { verdicts: [], fileFindings: [] };
    }
    chunk.verdicts.push(verdictOn(row, options));
  }
  chunk.fileFindings.push(...table.warnings);
  if (chunk.verdicts.length === 0) {
    const message = 'The table has no instruction under its headings. Check that it is the right file, and complete.';
    chunk.fileFindings.push(findings.error('no-rows', '', message));
  }
  yield chunk;
}
