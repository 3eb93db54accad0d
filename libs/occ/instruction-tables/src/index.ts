// The table reader and writers are imported on first use, so that FIXML and JSON never wait for them.
export { checkRow, contractDateOf, type FileOptions } from './check-row.js';
export { fieldColumns, OSI_COLUMN } from './columns.js';
export { isTable, readInstructionFile } from './read.js';
export { tableWithResults, type RowResult } from './results.js';
export { instructionTemplate, writeInstructionTable } from './write.js';
export { checkTyped } from './typed.js';
