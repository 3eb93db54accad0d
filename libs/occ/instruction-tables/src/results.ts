import { hasErrors, type Finding, type Place } from '#libs/base/findings';
import type { TableFormat } from '#libs/files/tabular';
import type { ByteSource } from '#libs/files/text';
import type { FileOptions } from './check-row.js';
import { RESULT_COLUMN } from './columns.js';
import { openInstructionTable } from './read.js';

/** What became of a row. A `Verdict` is one. */
export interface RowResult extends Place {
  findings: readonly Finding[];
  /** The instruction's id, if it was queued. */
  id?: string;
  /** How that instruction stands now. */
  status?: string;
}

/** Well inside the 32,767 characters of a spreadsheet's cell. */
const LONGEST_RESULT = 2000;

function resultText({ findings, id, status = 'queued' }: RowResult): string {
  // It must still start with "queued", or the next upload of this table would send the row again.
  if (findings.some(({ code }) => code === 'already-queued')) return 'queued by an earlier upload: delete this row';
  const outcome = id
    ? `queued as ${id}${status === 'queued' ? '' : `, now ${status}`}`
    : hasErrors(findings)
      ? 'refused'
      : 'valid, not queued';
  const said = findings.map(
    ({ severity, path, message }) => `${severity === 'warning' ? 'Warning: ' : ''}${path && `${path}: `}${message}`,
  );
  return [outcome, ...said].join(' | ').slice(0, LONGEST_RESULT);
}

const keyOf = ({ sheet = '', row }: Place) => `${row}/${sheet}`;

/** An uploaded table in its own format, with each row's result beside it. Throws InputError as reading it did. */
export async function tableWithResults(
  source: ByteSource,
  results: Iterable<RowResult> | AsyncIterable<RowResult>,
  options: FileOptions = {},
): Promise<{ format: TableFormat; content: AsyncIterable<Buffer> }> {
  const table = await openInstructionTable(source, options);
  const texts = new Map<string, string>();
  for await (const result of results) texts.set(keyOf(result), resultText(result));
  return { format: table.format, content: table.withColumn(RESULT_COLUMN.key, (place) => texts.get(keyOf(place))) };
}
