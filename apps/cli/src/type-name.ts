import { quoted, suggest } from '#libs/base/findings';
import { INSTRUCTION_TYPES, isInstructionType, type InstructionType } from '#libs/occ/instructions';
import { UsageError } from './exit.js';

export function typeCalled(name: string): InstructionType {
  if (isInstructionType(name)) return name;
  const near = suggest(name, INSTRUCTION_TYPES);
  const fix = near ? `Did you mean ${near}?` : `Give one of ${INSTRUCTION_TYPES.join(', ')}.`;
  throw new UsageError(`${quoted(name)} is not an instruction type. ${fix}`);
}
