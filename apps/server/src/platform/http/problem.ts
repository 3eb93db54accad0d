import { type Finding, isError } from '#libs/base/findings';

/** A refusal that the caller can act on. It is answered as an RFC 9457 problem. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly findings: Finding[] = [],
    readonly extensions: object = {},
  ) {
    super(detail);
  }
}

/** Also the answer for what belongs to another member, whose existence is not the caller's to learn. */
export function found<T>(value: T | null | undefined, what: string): T {
  if (value == null) throw new Problem(404, `There is no ${what}.`);
  return value;
}

export const conflict = (detail: string, findings?: Finding[]) => new Problem(409, detail, findings);
export const forbidden = (detail: string) => new Problem(403, detail);

export function invalid(findings: Finding[], extensions?: object): Problem {
  const errors = findings.filter(isError);
  const more = errors.length > 1 ? ' See the findings for more errors.' : '';
  return new Problem(422, `${errors[0]?.message ?? 'The input is not valid.'}${more}`, findings, extensions);
}
