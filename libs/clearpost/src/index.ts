// What `import 'clearpost'` gives. Every name here is a promise to keep; the other libraries are free to change.
export { Calendar, type CalendarOptions } from '#libs/base/calendar';
export { readDds, type DdsEntry, type ReadEntry, type SetAsideEntry } from '#libs/occ/dds';
export type {
  Acknowledgement,
  AllocationReport,
  DdsRecord,
  DdsType,
  EligibleSecurity,
  EndOfDay,
  OtherMessage,
  PositionMaintenanceReport,
  SecurityPrice,
  StockLoanAdjustment,
  StockLoanPosition,
  StockLoanTrade,
  TradeCaptureReport,
} from '#libs/occ/dds';
export { InputError, type Finding } from '#libs/base/findings';
export { readInstructionFile, type FileOptions } from '#libs/occ/instruction-tables';
export {
  checkInstruction,
  describeInstruction,
  formatOsi,
  INSTRUCTION_TYPES,
  parseOsi,
  TYPE_DESCRIPTORS,
  writeBatch,
  writeMessage,
  type Account,
  type BatchOptions,
  type Checked,
  type CheckOptions,
  type FieldDescriptor,
  type Instruction,
  type InstructionOf,
  type InstructionType,
  type Instrument,
  type TypeDescriptor,
  type Verdict,
  type VerdictChunk,
} from '#libs/occ/instructions';
export type { ByteSource } from '#libs/files/text';
