/** A key or a message that cannot be used. It carries no secret. */
export class PgpError extends Error {
  override name = 'PgpError';

  constructor(
    message: string,
    /** The message itself is damaged, as it also is while it is still being written. */
    readonly mayBeCutOff = false,
  ) {
    super(message);
  }
}
