export { bareName, type Column } from './column.js';
export { MEDIA_TYPES, type TableFormat } from './format.js';
export { openRecords, readTyped } from './open-records.js';
export { openTable, type Records, type Table, type TableOptions } from './open-table.js';
export type { Refusal } from './reading.js';
export type { Row } from './rows.js';
export { csvLine, type CsvCell } from './write-csv.js';
export { writeTable } from './write-table.js';
