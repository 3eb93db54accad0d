/** A reason not to start that the operator can mend: shown as it is, without a stack. */
export class StartError extends Error {
  constructor(
    readonly fault: string,
    /** How to mend it, unless the fault says so itself. */
    readonly advice?: string,
  ) {
    super(advice ? `${fault} ${advice}` : fault);
  }
}
