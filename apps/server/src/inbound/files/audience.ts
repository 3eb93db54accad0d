// A message from OCC may name several members, and is any one's to see. A file is a caller's if each message in it is.
import type { SelectQueryBuilder } from 'typeorm';
import type { Caller } from '../../platform/http/caller.js';
import type { InboundFile } from './inbound-file.entity.js';

/** What names no member is seen only by callers without a limit. */
export const concerns = (members: readonly string[], limit: readonly string[] | null): boolean =>
  !limit || members.some((member) => limit.includes(member));

/** Whether a caller with this limit may act for all of them. Null stands for every member. */
export const covers = (limit: readonly string[] | null, members: readonly string[] | null): boolean =>
  !limit || Boolean(members?.every((member) => limit.includes(member)));

export const isSameLimit = (one: readonly string[] | null, other: readonly string[] | null): boolean =>
  covers(one, other) && covers(other, one);

/** PostgreSQL has no array of arrays of different lengths, so each group of members is kept as one text. */
export const audiencesOf = (groups: readonly string[][]): string[] => [...new Set(groups.map(String))];

export const FIRM_ONLY = audiencesOf([[]]);

export const mayRead = (audiences: readonly string[], limit: readonly string[] | null): boolean =>
  audiences.every((audience) => concerns(audience.split(','), limit));

export function readableBy(
  { members }: Caller,
  files: SelectQueryBuilder<InboundFile>,
): SelectQueryBuilder<InboundFile> {
  if (!members) return files;
  const foreign = `SELECT FROM unnest(${files.alias}.audiences) AS audience WHERE NOT string_to_array(audience, ',') && :members`;
  return files.andWhere(`NOT EXISTS (${foreign})`, { members });
}
