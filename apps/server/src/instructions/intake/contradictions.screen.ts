import type { Calendar } from '#libs/base/calendar';
import { wrongDayOfExercise } from '#libs/occ/screening';
import type { Screen } from './candidate.js';

export const daysOfExercise =
  (calendar: Calendar): Screen =>
  (_db, candidates) => {
    for (const candidate of candidates)
      for (const finding of wrongDayOfExercise(candidate.instruction, calendar)) candidate.report(finding);
  };
