import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { INSTRUCTION_TYPES, type InstructionType } from '#libs/occ/instructions';
import { type Status, STATUSES } from '../../instructions/lifecycle/status.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { rows } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { IS_OPEN } from '../matching/acknowledgement.entity.js';
import type { SummaryQuery, SummaryView } from './summary.schemas.js';

interface Tally {
  type: InstructionType;
  status: Status;
  total: number;
  presumed: number;
  openRejects: number;
}

type Day = Pick<SummaryView, 'openAnswers' | 'unreadAnswers' | 'waitingGiveUps' | 'undone'> & { tallies: Tally[] };

const OF_THE_DAY = 'business_date = $1 AND ($2::text[] IS NULL OR member = ANY($2))';

/** Exceptions by which OCC holds something other than was meant, though every instruction may be final. */
const NOT_AS_MEANT = [
  'instruction-undone',
  'acceptance-overturned',
  'withdrawal-incomplete',
  'allocation-stale',
  'fill-over-allocated',
  'repair-superfluous',
  'batch-settled-wrongly',
];

// One statement, so that an answer being matched meanwhile is counted on one side or the other.
const DAY = `SELECT
  (SELECT coalesce(json_agg(tally), '[]') FROM (
     SELECT type, status, count(*) AS total, count(*) FILTER (WHERE presumed) AS presumed,
            count(*) FILTER (WHERE status = 'rejected' AND (SELECT status FROM rejects WHERE id = instructions.id) = 'open') AS "openRejects"
     FROM instructions WHERE ${OF_THE_DAY} GROUP BY 1, 2) AS tally) AS tallies,
  (SELECT count(*)::integer FROM acknowledgements WHERE ${IS_OPEN} AND ${OF_THE_DAY}) AS "openAnswers",
  (SELECT count(*)::integer FROM give_ups WHERE status = 'waiting' AND ${OF_THE_DAY}) AS "waitingGiveUps",
  (SELECT count(*)::integer FROM exceptions
   WHERE kind IN ('${NOT_AS_MEANT.join("', '")}') AND status = 'open' AND resolved_at IS NULL AND ${OF_THE_DAY}) AS undone,
  (SELECT count(*)::integer FROM unread_answers JOIN dds_messages ON id = message_id
   WHERE business_date = $1 AND ($2 IS NULL OR members && $2)) AS "unreadAnswers"`;

@Injectable()
export class SummaryService {
  constructor(
    private readonly db: DataSource,
    private readonly days: BusinessDays,
  ) {}

  async summarise(caller: Caller, { businessDate = this.days.current(), member }: SummaryQuery): Promise<SummaryView> {
    const members = member ? [member].filter((each) => caller.sees(each)) : caller.members;
    const [{ tallies, ...open }] = (await rows<Day>(this.db.manager, DAY, [businessDate, members])) as [Day];
    const all = countsOf(tallies);
    const types = INSTRUCTION_TYPES.map((type) => ({
      type,
      ...countsOf(tallies.filter((tally) => tally.type === type)),
    }));
    const accountedFor = all.accountedFor && Object.values(open).every((count) => count === 0);
    return { businessDate, ...all, ...open, accountedFor, types: types.filter(({ total }) => total) };
  }
}

function countsOf(tallies: Tally[]) {
  const sum = (count: 'total' | 'presumed' | 'openRejects', only?: Status) =>
    tallies.reduce((total, tally) => total + ((only ?? tally.status) === tally.status ? tally[count] : 0), 0);
  const statuses = Object.fromEntries(STATUSES.map((status) => [status, sum('total', status)])) as Record<
    Status,
    number
  >;
  const [total, openRejects] = [sum('total'), sum('openRejects')];
  const accountedFor = statuses.accepted + statuses.rejected + statuses.cancelled === total && !openRejects;
  return { total, statuses, presumed: sum('presumed'), openRejects, accountedFor };
}
