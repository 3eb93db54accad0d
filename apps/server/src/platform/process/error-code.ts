/** PostgreSQL's SQLSTATE, or the system's code, of a failure. */
export const errorCode = (error: unknown): string => {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : '';
};
