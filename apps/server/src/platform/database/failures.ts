import { DatabaseUnusable } from './connection/unusable.js';
import { errorCode } from './sql.js';

const DISK_FULL = /^(53100|ENOSPC|EDQUOT)$/;
const DATABASE_AWAY =
  /^(08...|57P0.|53300|25006|25P03|40P01|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|EAI_AGAIN)$/;
// pg and TypeORM give these no code.
const CONNECTION_LOST = /Connection terminated|timeout exceeded when trying to connect|not queryable|already released/;

/** The database's disk, or this node's. */
export const isDiskFull = (error: unknown): boolean => DISK_FULL.test(errorCode(error));

/** Also if it has become read-only, as a demoted primary does. */
export const isDatabaseAway = (error: unknown): boolean =>
  error instanceof DatabaseUnusable ||
  DATABASE_AWAY.test(errorCode(error)) ||
  (error instanceof Error && CONNECTION_LOST.test(error.message));

/** The server's own no, for want of a right, say, or for a table that is in the way. */
export const isDatabaseRefusal = (error: unknown): boolean =>
  error instanceof Error && 'severity' in error && /^\w{5}$/.test(errorCode(error)) && !isDatabaseAway(error);
