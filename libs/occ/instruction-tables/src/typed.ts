import type { Checked, CheckOptions, InstructionType } from '#libs/occ/instructions';
import { checkRow } from './check-row.js';
import { fieldColumns, OSI_COLUMN } from './columns.js';

/** Checks what a person has typed into a form, by the fields' paths. Each text is read as a table's cell would be. */
export async function checkTyped(
  type: InstructionType,
  typed: Record<string, string>,
  options: CheckOptions = {},
): Promise<Checked> {
  const { readTyped } = await import('#libs/files/tabular');
  const cells = await readTyped(typed, [...fieldColumns([type]), OSI_COLUMN]);
  const { instruction, findings } = checkRow(cells, { ...options, type });
  return { instruction, type, findings: findings.map(({ row, ...finding }) => finding) };
}
