import { Injectable } from '@nestjs/common';
import { DataSource, type SelectQueryBuilder } from 'typeorm';
import { type DdsType, keyOfUpdate } from '#libs/occ/dds';
import type { Caller } from '../../platform/http/caller.js';
import { findings } from '../../platform/http/codes.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { found, Problem } from '../../platform/http/problem.js';
import { DdsMessage } from './dds-message.entity.js';
import type { DdsMessageQuery } from './dds-messages.schemas.js';
import { DDS_TYPES, MESSAGE_TYPES, type MessageType, PUBLIC_TYPES } from './message-types.js';
import { identityOf } from './rows.js';

type Matches = SelectQueryBuilder<DdsMessage>;

@Injectable()
export class DdsMessages {
  constructor(private readonly db: DataSource) {}

  list(caller: Caller, query: DdsMessageQuery) {
    const { type, status, businessDate, fileId, tradeId, member, reportId } = query;
    const matches = filter(this.visibleTo(caller, type), { type, status, businessDate, fileId, tradeId });
    if (member) matches.andWhere(namesAny('member'), { member: [member] });
    if (businessDate && type?.length !== 1) withinDay(matches, businessDate, type ?? MESSAGE_TYPES);
    if (reportId) filter(matches, { identity: identitiesOf(reportId, query) });
    return keyset(bySecurity(matches, query), query);
  }

  /** The current version of each message of one type, as its record. */
  records(caller: Caller, type: DdsType, query: DdsMessageQuery) {
    return this.list(caller, { ...query, type: [type], status: ['current'] }).map((messages) =>
      messages.map(({ id, version, fileId, line, record }) => ({ id, version, fileId, line, ...record })),
    );
  }

  async get(caller: Caller, id: string): Promise<DdsMessage & { versions: DdsMessage[] }> {
    const select = filter(this.visibleTo(caller), { id }).addSelect('message.raw');
    const message = found(await select.getOne(), `message ${id}`);
    const { identity } = message;
    if (!identity) return { ...message, versions: [message] };
    return {
      ...message,
      versions: await filter(this.visibleTo(caller), { identity }).orderBy('message.version').getMany(),
    };
  }

  private visibleTo({ members }: Caller, types = MESSAGE_TYPES): Matches {
    const all = this.db.createQueryBuilder(DdsMessage, 'message');
    if (!members) return all;
    const publicTypes = PUBLIC_TYPES.filter((type) => types.includes(type));
    const isPublic = publicTypes.length
      ? `message.type IN (:...publicTypes) AND message.status <> 'set-aside'`
      : 'false';
    return all.where(`(${namesAny('callerMembers')} OR ${isPublic})`, { callerMembers: members, publicTypes });
  }
}

/** The same as `members && …`, for which the planner cannot tell a rare member, and would read the whole table. */
const namesAny = (members: string): string =>
  `((message.members)[1] = ANY(:${members}) OR (message.members)[2] = ANY(:${members})
    OR (message.members)[3] IS NOT NULL AND message.members && :${members})`;

/** A date's messages are indexed by type. For several types, these bounds spare a walk through every later day. */
function withinDay(matches: Matches, businessDay: string, types: MessageType[]): void {
  const bound = (end: 'min' | 'max') =>
    `(SELECT ${end}((SELECT ${end}(id) FROM dds_messages WHERE business_date = :businessDay AND type = one))
      FROM unnest(CAST(:dayTypes AS text[])) AS one)`;
  matches.andWhere(`message.id BETWEEN ${bound('min')} AND ${bound('max')}`, { businessDay, dayTypes: types });
}

function identitiesOf(reportId: string, { type = DDS_TYPES, businessDate }: DdsMessageQuery): string[] {
  const keys = [reportId, keyOfUpdate(reportId)];
  if (businessDate) return type.flatMap((each) => keys.map((key) => identityOf(each, businessDate, key)));
  const message = "reportId needs businessDate, since OCC's ids recur from day to day.";
  throw new Problem(400, message, [findings.error('bad-request', 'reportId', message)]);
}

/** Adjustments are found by the security before them too. */
function bySecurity(matches: Matches, { type, cusip, symbol }: DdsMessageQuery): Matches {
  if (String(type) !== 'stock-loan-adjustment') return filter(matches, { cusip, symbol });
  for (const [field, value] of Object.entries({ cusip, symbol })) {
    const before = `message.record #>> '{before,security,${field}}'`;
    if (value) matches.andWhere(`(message.${field} = :${field} OR ${before} = :${field})`, { [field]: value });
  }
  return matches;
}
