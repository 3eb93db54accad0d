import { adviceOn, READ_ONLY } from './platform/database/connection/unusable.js';
import { isDatabaseAway, isDiskFull, isDatabaseRefusal } from './platform/database/failures.js';
import { errorCode } from './platform/database/sql.js';
import { StartError } from './platform/process/start-error.js';

const NOT_PERMITTED = '42501';
/** BullMQ's, for a database whose queues it cannot use. */
const QUEUE_REFUSALS = /^(SchemaVersionMismatch|SchemaMigrationRequired|UnsupportedPostgresVersion)Error$/;

/** What a command tells its operator, in place of a stack. Undefined for an error that is the program's own fault. */
export function complaintOf(error: unknown): string | undefined {
  const { name, message, syscall } = error as NodeJS.ErrnoException;
  if (error instanceof StartError || QUEUE_REFUSALS.test(name)) return message;
  if (isDiskFull(error)) return `${syscall ? 'The' : "The database's"} disk is full: ${message}`;
  if ([READ_ONLY, NOT_PERMITTED].includes(errorCode(error)))
    return `The database refused: ${message}. ${adviceOn(error as Error)}`;
  if (isDatabaseRefusal(error)) return `The database refused: ${message}`;
  if (isDatabaseAway(error)) return `The database stopped answering: ${message}`;
  return syscall && message;
}
