/** A reason not to start that the operator can mend: shown as it is, without a stack. */
export class StartError extends Error {}
