import type { EntityManager } from 'typeorm';
import { rows } from '../../platform/database/sql.js';
import { type Status, STATUSES } from '../lifecycle/status.js';
import type { VerdictView } from './uploads.schemas.js';

export interface Standing {
  verdicts: VerdictView[];
  statuses: Record<Status, number>;
}

/** What was said when the file came, with how each instruction stands now. */
export async function standingNow(db: EntityManager, uploadId: string, verdicts: VerdictView[]): Promise<Standing> {
  const stored = await rows<{ id: string; status: Status }>(
    db,
    'SELECT id, status FROM instructions WHERE upload_id = $1',
    [uploadId],
  );
  const statusOf = new Map<string | undefined, Status>(stored.map(({ id, status }) => [id, status]));
  return standing(verdicts, ({ instructionId }) => statusOf.get(instructionId));
}

export const standingAtFirst = (verdicts: VerdictView[]): Standing =>
  standing(verdicts, ({ outcome }) => (outcome === 'queued' || outcome === 'pending-approval' ? outcome : undefined));

function standing(verdicts: VerdictView[], statusOf: (verdict: VerdictView) => Status | undefined): Standing {
  const statuses = Object.fromEntries(STATUSES.map((status) => [status, 0])) as Record<Status, number>;
  for (const verdict of verdicts) {
    verdict.status = statusOf(verdict);
    if (verdict.status) statuses[verdict.status]++;
  }
  return { verdicts, statuses };
}

export const inWords = ({ statuses }: Standing): string =>
  STATUSES.flatMap((status) => (statuses[status] ? `${statuses[status]} ${status}` : [])).join(', ');
