// What OCC says it exercised and assigned at an expiry.
import type { EntityManager } from 'typeorm';
import { type BookPosition, positionKey } from '#libs/occ/book';
import type { Instrument } from '#libs/occ/instructions';
import { currentRecords } from '../positions/occ-books.service.js';

export interface OccResult extends Pick<BookPosition, 'account' | 'instrument'> {
  exercised?: number;
  assigned?: number;
}

const OF_THE_DAY = 'business_date = $3 AND $4 = ANY(members)';

/** By position. Undefined until OCC has reported anything of the day's end for the member. */
export async function occResults(
  db: EntityManager,
  date: string,
  member: string,
  isExpiring: (instrument: Instrument) => boolean,
): Promise<Map<string, OccResult> | undefined> {
  const results = new Map<string, OccResult>();
  let isReported = false;
  const resultOf = (account: OccResult['account'], instrument: Instrument) => {
    const key = positionKey(account, instrument);
    const result = results.get(key) ?? { account, instrument };
    if (isExpiring(instrument)) results.set(key, result);
    isReported ||= isExpiring(instrument);
    return result;
  };
  const values = [date, member];

  const isCleared = `${OF_THE_DAY} AND record #>> '{codes,Stat}' IN ('3', '4')`;
  for await (const reports of currentRecords(db, 'position-maintenance-report', isCleared, values)) {
    for (const { account, instrument, quantities } of reports) {
      const contracts = quantities.find(({ type }) => type === 'EX')?.long;
      if (!account?.type || !instrument || contracts === undefined) continue;
      const result = resultOf({ ...account, type: account.type }, instrument);
      result.exercised = (result.exercised ?? 0) + contracts;
    }
  }
  for await (const assignments of currentRecords(db, 'assignment', OF_THE_DAY, values)) {
    for (const { account, instrument, quantity } of assignments) {
      const result = resultOf(account, instrument);
      result.assigned = (result.assigned ?? 0) + quantity;
    }
  }
  // A position report tells of the same events again, so it only fills in.
  const tellsOfEvents = `${OF_THE_DAY} AND (record ->> 'exercised' IS NOT NULL OR record ->> 'assigned' IS NOT NULL)`;
  for await (const reports of currentRecords(db, 'position', tellsOfEvents, values)) {
    for (const { account, instrument, exercised, assigned } of reports) {
      const result = resultOf(account, instrument);
      result.exercised ??= exercised;
      result.assigned ??= assigned;
    }
  }
  return isReported ? results : undefined;
}
