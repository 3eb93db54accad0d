import { quoted, type Finding, type Severity } from '#libs/base/findings';
import { findings } from './codes.js';
import { MAX_BATCH_MESSAGES } from './limits.js';
import { placeOf, type Verdict } from './verdict.js';

/** References are compared with this many earlier ones, which bounds the memory that they take. */
const MAX_REFERENCES = 1_000_000;

/** What must hold among the instructions of one batch. `severity` says how bad it is that they do not make one. */
export class BatchRules {
  businessDate: string | undefined;
  count = 0;
  private readonly otherDates = new Set<string>();
  private readonly references = new Set<string>();

  constructor(private readonly severity: Severity) {}

  admit(verdict: Verdict): Finding[] {
    const { instruction } = verdict;
    if (!instruction) return [];
    const { businessDate, reference, account } = instruction;
    const found: Finding[] = [];
    this.businessDate ??= businessDate;
    if (businessDate !== this.businessDate && !this.otherDates.has(businessDate)) {
      this.otherDates.add(businessDate);
      const message = `Business date ${businessDate} is not the first instruction's ${this.businessDate}, and one batch has one date. To build, put each date in a file of its own.`;
      found.push(findings[this.severity]('mixed-business-dates', '', message, placeOf(verdict)));
    }
    if (++this.count === MAX_BATCH_MESSAGES + 1) {
      const message = `One batch holds at most ${MAX_BATCH_MESSAGES} messages. To build, split the file.`;
      found.push(findings[this.severity]('batch-too-large', '', message, placeOf(verdict)));
    }
    if (reference !== undefined && this.isRepeated([businessDate, account.member, reference].join(''))) {
      const message = `Reference ${quoted(reference)} is also on an earlier instruction of member ${account.member}. Check that this is not the same one twice.`;
      found.push(findings.warning('repeated-reference', 'reference', message, placeOf(verdict)));
    }
    return found;
  }

  private isRepeated(key: string): boolean {
    if (this.references.has(key)) return true;
    if (this.references.size < MAX_REFERENCES) this.references.add(key);
    return false;
  }
}
