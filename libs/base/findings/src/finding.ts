export type Severity = 'error' | 'warning';

/** Where in a user's file something stands. Lines, columns and rows count from 1. */
export interface Place {
  line?: number;
  column?: number;
  row?: number;
  sheet?: string;
}

export interface Finding extends Place {
  severity: Severity;
  /** Stable, and listed in docs/reference/findings.md. */
  code: string;
  /** The value, the rule and the fix. */
  message: string;
  /** The field as the user wrote it; empty when the finding is about the whole input. */
  path: string;
}

export const isError = (finding: Finding): boolean => finding.severity === 'error';
export const hasErrors = (findings: readonly Finding[]): boolean => findings.some(isError);

/** Input that cannot be read any further, such as malformed XML or a file past a limit. */
export class InputError extends Error {
  readonly findings: Finding[];

  constructor(...findings: [Finding, ...Finding[]]) {
    super(findings[0].message);
    this.name = 'InputError';
    this.findings = findings;
  }
}

/** A user's value as a message shows it: quoted, on one line, and cut if long. */
export function quoted(value: unknown): string {
  const text = JSON.stringify(value) ?? String(value);
  return text.length > 64 ? `${text.slice(0, 60)}…` : text;
}

/** `1 error`, `2 errors` */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
