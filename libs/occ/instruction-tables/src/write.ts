import type { TableFormat } from '#libs/files/tabular';
import type { Instruction, InstructionType } from '#libs/occ/instructions';
import { fieldColumns, TYPE_COLUMN } from './columns.js';

const cellsOf = (values: object, prefix = ''): [string, string][] =>
  Object.entries(values).flatMap(([key, value]: [string, string | number | boolean | object | undefined]) =>
    typeof value === 'object' ? cellsOf(value, `${key}.`) : [[prefix + key, String(value ?? '')]],
  );

/** Instructions as a table that is ready to upload. `types` must cover them all, since it settles the columns. */
export async function* writeInstructionTable(
  format: TableFormat,
  types: readonly InstructionType[],
  instructions: Iterable<Instruction> | AsyncIterable<Instruction>,
): AsyncGenerator<Buffer> {
  async function* rows() {
    for await (const instruction of instructions) {
      if (!types.includes(instruction.type)) throw new Error(`The table has no columns for ${instruction.type}.`);
      yield Object.fromEntries(cellsOf(instruction));
    }
  }
  const { writeTable } = await import('#libs/files/tabular');
  yield* writeTable(format, [TYPE_COLUMN, ...fieldColumns(types)], rows(), 'Instructions');
}

/** Headings alone: an example row that someone forgot to delete would be sent. */
export const instructionTemplate = (format: TableFormat, types: readonly InstructionType[]) =>
  writeInstructionTable(format, types, []);
