import { type EntityManager, type SelectQueryBuilder } from 'typeorm';
import { type Concern, neededBy } from '#libs/occ/expiry';
import { wishOf, WorksheetLine } from './worksheet.entity.js';

/**
 * The lines of these members that have any of these concerns. Each root's totals say whether it has one, so a
 * concern that is rare costs no walk through the whole worksheet, and needs no index of its own.
 */
export function linesConcerned(
  db: EntityManager,
  date: string,
  members: string[] | null,
  concerns: Concern[],
): SelectQueryBuilder<WorksheetLine> {
  const lines = db
    .createQueryBuilder(WorksheetLine, 'line')
    .where('line.date = :date AND line.concerns && :concerns', { date, concerns });
  if (members) lines.andWhere('line.member = ANY(:members)', { members });
  if (concerns.includes('positions') && !members) return lines;
  const hasOne = concerns.map((concern) => `totals ->> '${concern}' <> '0'`).join(' OR ');
  return lines.andWhere(
    `line.symbol = ANY(ARRAY(SELECT symbol FROM worksheet_roots WHERE date = :date ${members ? 'AND member = ANY(:members)' : ''} AND (${hasOne})))`,
  );
}

export const lineView = ({ id, line, change, wish, version, decidedBy, decidedAt }: WorksheetLine) => {
  const decision = wishOf(wish);
  return { id, ...line, needs: neededBy(line, false), decision, change, version, decidedBy, decidedAt };
};
