/** Most urgent first. `critical`: an instruction may miss OCC, or money is at stake today. */
export const URGENCIES = ['critical', 'high', 'normal'] as const;
export type Urgency = (typeof URGENCIES)[number];

export interface ExceptionKind {
  name: string;
  urgency: Urgency;
  meaning: string;
  /** What an operator does about it, in Markdown. */
  runbook: string;
  /** It ends only when its cause is dealt with, and cannot be dismissed. */
  mustBeSettled?: boolean;
}

const declared: ExceptionKind[] = [];

/** Those of every feature that is loaded, which in a server is all. */
export const declaredKinds = (): readonly ExceptionKind[] => declared;

/** Declares a feature's kinds, as the `kinds` export of its `*.exceptions.ts`. The runbook is generated from them. */
export function exceptionKinds<Name extends string>(
  kinds: Record<Name, Omit<ExceptionKind, 'name'>>,
): Record<Name, ExceptionKind> {
  const named = Object.entries<Omit<ExceptionKind, 'name'>>(kinds).map(([name, kind]) => ({ name, ...kind }));
  declared.push(...named);
  return Object.fromEntries(named.map((kind) => [kind.name, kind])) as Record<Name, ExceptionKind>;
}
