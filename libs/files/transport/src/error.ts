export type TransportProblem =
  /** The far side says that there is no such file. */
  | 'not-found'
  /** The folder is missing, as when a share is not mounted. This says nothing of the file. */
  | 'no-folder'
  /** The name is taken, and nothing was changed. */
  | 'exists'
  /** The far side reported another failure: no permission, a full disk. */
  | 'failed'
  /** No reply came, so the step may have happened, or may yet. */
  | 'timeout'
  | 'disconnected'
  /** No session came about, so nothing was touched. */
  | 'unreachable'
  | 'algorithms'
  | 'host-key'
  | 'login'
  /** The connection ended without a word while a password awaited its answer: a refusal, or the network. */
  | 'login-cut'
  /** A URL, key or path that cannot be used. */
  | 'invalid';

/** Carries no secret, and so no `cause`: a URL parser's error, for one, repeats the password. */
export class TransportError extends Error {
  override name = 'TransportError';

  constructor(
    readonly problem: TransportProblem,
    message: string,
  ) {
    super(message);
  }
}

export function hasProblem(error: unknown, problem: TransportProblem): boolean {
  return error instanceof TransportError && error.problem === problem;
}

/** For `.catch`: turns "not there", and nothing else, into undefined. */
export function ifNotFound(error: unknown): undefined {
  if (!hasProblem(error, 'not-found')) throw error;
}

/** The far side answered, and did not do it. After any other failure, nobody knows. */
export const isRefusal = (error: unknown): error is TransportError =>
  error instanceof TransportError && ['failed', 'exists', 'not-found', 'no-folder'].includes(error.problem);

export function nameTaken(): TransportError {
  return new TransportError('exists', 'a file of that name is already there');
}
