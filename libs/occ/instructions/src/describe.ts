import type { FieldDescriptor } from './declare/field.js';
import { declarationOf, perType, type Instruction, type InstructionType } from './types/index.js';

/** An instruction type as plain data, for forms, tables and documents. */
export interface TypeDescriptor {
  type: InstructionType;
  title: string;
  purpose: string;
  irrevocable: boolean;
  /** The FIXML message, and its attributes that never vary. */
  message: string;
  fixed: Record<string, string>;
  /** The label of each group of fields, such as `contraAccount`. */
  groups: Record<string, string>;
  /** Every field but `type`, in canonical order. */
  fields: FieldDescriptor[];
  rules: string[];
}

export const TYPE_DESCRIPTORS = perType(
  ({ type, title, purpose, irrevocable = false, message, fixed, groups, fields, rules }): TypeDescriptor => ({
    type,
    title,
    purpose,
    irrevocable,
    message,
    fixed,
    groups,
    fields,
    rules: rules.map((rule) => rule.says),
  }),
);

/** What will happen when OCC takes the instruction, in plain words. */
export function describeInstruction(instruction: Instruction): string {
  const declaration = declarationOf[instruction.type];
  const warning = declaration.irrevocable ? ' This is irrevocable: once it is sent, no message cancels it.' : '';
  return declaration.describe(instruction) + warning;
}
