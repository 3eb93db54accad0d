import { errorCode } from './sql.js';

const DISK_FULL = /^(53100|ENOSPC|EDQUOT)$/;
const DATABASE_AWAY =
  /^(08...|57P0.|53300|25P03|40P01|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|EAI_AGAIN)$/;
// pg and TypeORM give these no code.
const CONNECTION_LOST = /Connection terminated|timeout exceeded when trying to connect|not queryable|already released/;

/** The database's disk, or this node's. */
export const isDiskFull = (error: unknown): boolean => DISK_FULL.test(errorCode(error));

export const isDatabaseAway = (error: unknown): boolean =>
  DATABASE_AWAY.test(errorCode(error)) || (error instanceof Error && CONNECTION_LOST.test(error.message));
