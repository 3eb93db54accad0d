import type { Calendar } from '#libs/base/calendar';
import type { Finding, Severity } from '#libs/base/findings';
import type { Instruction } from '#libs/occ/instructions';
import { findings } from './codes.js';
import { isDeclaration } from './declarations.js';

export function closedBusinessDate(date: string, calendar: Calendar, severity: Severity, fix: string): Finding[] {
  const closed = calendar.whyClosed(date);
  if (!closed) return [];
  return [findings[severity]('closed-date', 'businessDate', `OCC is closed on ${date}, which is ${closed}. ${fix}`)];
}

/** An exercise notice is for any day but that of expiry, and a declaration for that day alone. */
export function wrongDayOfExercise(instruction: Instruction, calendar: Calendar): Finding[] {
  if (instruction.type !== 'exercise' && !isDeclaration(instruction)) return [];
  const { businessDate } = instruction;
  const { contractDate } = instruction.instrument;
  // A series dated on a closed day expires with the business day before it.
  const expiring =
    businessDate === contractDate || (businessDate < contractDate && contractDate < calendar.next(businessDate));
  if (instruction.type === 'exercise') {
    const message = `The series expires on ${businessDate}, and an exercise notice is for positions that do not. Use an expiring-exercise declaration.`;
    return expiring ? [findings.warning('exercise-on-expiry', 'instrument.contractDate', message)] : [];
  }
  const message = `The series is dated ${contractDate}, so it does not expire on ${businessDate}, unless it is an option on a future. Check the date; to exercise early, use an exercise notice.`;
  return expiring ? [] : [findings.warning('not-expiring', 'instrument.contractDate', message)];
}
