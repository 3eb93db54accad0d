import type { Finding, Place, Severity } from './finding.js';

type Report<Code> = (code: Code, path: string, message: string, place?: Place) => Finding;

export interface Catalogue<Code extends string = string> {
  title: string;
  meanings: Record<Code, string>;
  error: Report<Code>;
  warning: Report<Code>;
}

const declared = new Set<string>();

/** Those of every catalogue that is loaded. */
export const declaredCodes = (): string[] => [...declared];

/** Declares an area's finding codes. A finding can only be made from a declared code, so each one is documented. */
export function catalogue<Code extends string>(title: string, meanings: Record<Code, string>): Catalogue<Code> {
  for (const code of Object.keys(meanings)) declared.add(code);
  const report =
    (severity: Severity): Report<Code> =>
    (code, path, message, place) => ({ severity, code, message, path, ...place });
  return { title, meanings, error: report('error'), warning: report('warning') };
}
