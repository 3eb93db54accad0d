import { isDatabaseAway, isDiskFull } from './platform/database/failures.js';
import { StartError } from './platform/process/start-error.js';

/** What a command tells its operator, in place of a stack. Undefined for an error that is the program's own fault. */
export function complaintOf(error: unknown): string | undefined {
  const { message, syscall } = error as NodeJS.ErrnoException;
  if (error instanceof StartError) return message;
  if (isDiskFull(error)) return `${syscall ? 'The' : "The database's"} disk is full: ${message}`;
  if (isDatabaseAway(error)) return `The database stopped answering: ${message}`;
  return syscall && message;
}
