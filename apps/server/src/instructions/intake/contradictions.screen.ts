import type { Calendar } from '#libs/base/calendar';
import type { Screen } from './candidate.js';
import { findings } from './codes.js';

export const wrongDayOfExercise =
  (calendar: Calendar): Screen =>
  (_db, candidates) => {
    for (const candidate of candidates) {
      const { instruction } = candidate;
      if (
        instruction.type !== 'exercise' &&
        instruction.type !== 'do-not-exercise' &&
        instruction.type !== 'expiring-exercise'
      )
        continue;
      const { businessDate, instrument } = instruction;
      const { contractDate } = instrument;
      // A series dated on a closed day expires with the business day before it.
      const expiring = businessDate <= contractDate && contractDate < calendar.next(businessDate);
      if (instruction.type === 'exercise' && expiring) {
        const message = `The series expires on ${businessDate}, and an exercise notice is for positions that do not. Use an expiring-exercise declaration.`;
        candidate.report(findings.warning('exercise-on-expiry', 'instrument.contractDate', message));
      } else if (instruction.type !== 'exercise' && !expiring) {
        const message = `The series is dated ${contractDate}, so it does not expire on ${businessDate}, unless it is an option on a future. Check the date; to exercise early, use an exercise notice.`;
        candidate.report(findings.warning('not-expiring', 'instrument.contractDate', message));
      }
    }
  };
