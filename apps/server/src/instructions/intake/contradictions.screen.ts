import type { Calendar } from '#libs/base/calendar';
import { hasErrors } from '#libs/base/findings';
import { lookUp } from '../../platform/database/sql.js';
import { IS_LIVE } from '../lifecycle/status.js';
import type { Screen } from './candidate.js';
import { findings } from './codes.js';

const OPPOSITE: Partial<Record<string, string>> = {
  'do-not-exercise': 'expiring-exercise',
  'expiring-exercise': 'do-not-exercise',
};

export const contraryDeclarations: Screen = async (db, all) => {
  const candidates = all.filter(({ instruction }) => OPPOSITE[instruction.type]);
  const stored = await lookUp<{ key: string; id: string }>(
    db,
    `SELECT concat_ws(' ', position, date, opposite) AS key, id
     FROM json_to_recordset($1) AS wanted (position bigint, date date, opposite text),
     LATERAL (
       SELECT id FROM instructions
       WHERE (position_key, business_date, type) = (position, date, opposite)
         AND type IN ('do-not-exercise', 'expiring-exercise') AND ${IS_LIVE} LIMIT 1) AS live`,
    candidates.map(({ positionKey, instruction }) => ({
      position: positionKey,
      date: instruction.businessDate,
      opposite: OPPOSITE[instruction.type],
    })),
  );
  const declared = new Map(stored.map(({ key, id }) => [key, `instruction ${id}`]));
  for (const candidate of candidates) {
    const { type, businessDate } = candidate.instruction;
    const position = `${candidate.positionKey} ${businessDate}`;
    const other = declared.get(`${position} ${OPPOSITE[type]}`);
    if (other) {
      const message = `This position also has a declaration of the type ${OPPOSITE[type]}: ${other}. Keep only the one that is meant.`;
      candidate.report(findings.warning('contrary-declarations', 'type', message));
    }
    if (!hasErrors(candidate.findings)) declared.set(`${position} ${type}`, candidate.label);
  }
};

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
