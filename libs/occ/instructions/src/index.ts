export { type Account, accountInWords } from './blocks/account.js';
export { LISTED_EXCHANGES, NEWER_EXCHANGES } from './blocks/exchanges.js';
export { instrumentInWords, type Instrument } from './blocks/instrument.js';
export { isOnlyUndated, type Checked } from './check/check.js';
export type { CheckOptions } from './declare/declaration.js';
export type { FieldDescriptor } from './declare/field.js';
export { describeInstruction, TYPE_DESCRIPTORS, type TypeDescriptor } from './describe.js';
export { readMessage } from './fixml/read-message.js';
export { batchFooter, batchHeader, batchLine, writeBatch, writeMessage, type BatchOptions } from './fixml/write.js';
export { checkInstruction } from './json/check-instruction.js';
export { parseJson } from './json/parse.js';
export * from './limits.js';
export { readOptionSymbol } from './option-symbol.js';
export { formatOsi, parseOsi } from './osi.js';
export { HEAD_BYTES, notationOf, readInstructions } from './read.js';
export {
  INSTRUCTION_TYPES,
  isInstructionType,
  type Instruction,
  type InstructionOf,
  type InstructionType,
} from './types/index.js';
export { placeOf, type Verdict, type VerdictChunk } from './verdict.js';
export { BatchRules } from './batch-rules.js';
export { instructionsXsd } from './fixml/xsd.js';
export { instructionSchema, typeSchema, type JsonSchema, type SchemaForm } from './json/schema.js';
