// An upload that was taken before, known by its Idempotency-Key or by its bytes.
import { type EntityManager, Not } from 'typeorm';
import type { Finding } from '#libs/base/findings';
import type { SpooledFile } from '../../platform/archive/spooled-file.js';
import type { Caller } from '../../platform/http/caller.js';
import { conflict } from '../../platform/http/problem.js';
import { bodyHash } from '../intake/idempotency.js';
import { findings } from './codes.js';
import { Upload } from './upload.entity.js';
import type { UploadOptions } from './uploads.schemas.js';

/** Before any default, so that a retry after midnight is still the same request. */
export const requestHash = ({ sha256 }: SpooledFile, { partial, type, businessDate }: UploadOptions): string =>
  bodyHash({ sha256, partial, type, businessDate });

/** As for a single instruction, a key belongs to its caller and to its members. A refused file does not use it up. */
export async function earlierByKey(
  db: EntityManager,
  caller: Caller,
  key: string,
  hash: string,
  members: string[],
): Promise<Upload | undefined> {
  const used = await db.find(Upload, { where: { idempotencyKey: key, status: Not('refused') }, order: { id: 'ASC' } });
  const first = used.find(
    (upload) =>
      caller.seesAll(upload.members) &&
      (upload.uploadedBy === caller.name || upload.members.some((member) => members.includes(member))),
  );
  if (!first || first.requestSha256 === hash) return first;
  throw conflict(
    `This Idempotency-Key was used for upload ${first.id}, which has other bytes or options. Give each upload its own key.`,
  );
}

/** One that is only other members' queued nothing of the caller's, and is not the caller's to learn of. */
export async function earlierByBytes(
  db: EntityManager,
  caller: Caller,
  { sha256 }: SpooledFile,
  { force }: UploadOptions,
): Promise<Upload | undefined> {
  if (force) return undefined;
  const taken = await db.find(Upload, { where: { sha256, status: Not('refused') }, order: { id: 'DESC' } });
  return taken.find(({ members }) => !members.length || members.some((member) => caller.sees(member)));
}

export function repeatFinding(
  severity: Finding['severity'],
  caller: Caller,
  { id, members, uploadedAt }: Upload,
  standing?: string,
): Finding {
  const when = caller.seesAll(members) ? `as upload ${id} at ${uploadedAt.toISOString()}` : 'before';
  const now = standing ? ` Its instructions are now: ${standing}.` : '';
  const message = `These very bytes were taken ${when}, so nothing is queued now.${now} To send them again, add force=true, and use no earlier Idempotency-Key.`;
  return findings[severity]('repeated-upload', '', message);
}
