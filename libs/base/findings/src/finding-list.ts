import { findings } from './codes.js';
import { isError, type Finding } from './finding.js';

/** Findings listed for one file. Past it they are only counted, and errors take the place of warnings. */
export const MAX_FINDINGS = 1000;

const byPlace = (a: Finding, b: Finding) =>
  (a.sheet ?? '').localeCompare(b.sheet ?? '', 'en') ||
  (a.row ?? a.line ?? 0) - (b.row ?? b.line ?? 0) ||
  (a.column ?? 0) - (b.column ?? 0);

/** A file's findings in bounded memory. All are counted, and no number of warnings hides an error. */
export class FindingList {
  errors = 0;
  warnings = 0;
  private readonly keptErrors: Finding[] = [];
  private readonly keptWarnings: Finding[] = [];

  add(found: readonly Finding[]): void {
    for (const finding of found) {
      const kept = isError(finding) ? this.keptErrors : this.keptWarnings;
      const count = isError(finding) ? ++this.errors : ++this.warnings;
      // A copy, since a message made from slices of the file would keep large pieces of it in memory.
      if (count <= MAX_FINDINGS) kept.push(structuredClone(finding));
    }
  }

  /** In the file's order, with a last warning if some are left out. */
  list(): Finding[] {
    const listed = [...this.keptErrors, ...this.keptWarnings].slice(0, MAX_FINDINGS).sort(byPlace);
    if (listed.length === this.errors + this.warnings) return listed;
    const message = `There are ${this.errors} errors and ${this.warnings} warnings. Only ${MAX_FINDINGS} are listed, errors first.`;
    return [...listed, findings.warning('too-many-findings', '', message)];
  }
}
