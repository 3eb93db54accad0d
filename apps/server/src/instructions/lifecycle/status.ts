/** Where an instruction may go from each status. Nothing changes a status except through this table. */
const NEXT = {
  'pending-approval': ['queued', 'cancelled'],
  queued: ['batched', 'pending-approval', 'cancelled'],
  batched: ['sent', 'queued', 'cancelled'],
  sent: ['accepted', 'rejected', 'pending-contra'],
  'pending-contra': ['accepted', 'rejected', 'cancelled'],
  accepted: [],
  rejected: [],
  cancelled: [],
} as const;

export type Status = keyof typeof NEXT;

export const STATUSES = Object.keys(NEXT) as Status[];

/** What only OCC's word, or an operator's, may do besides. A transition must name these in its `from`. */
const CORRECTIONS: Partial<Record<Status, readonly Status[]>> = {
  sent: ['cancelled'],
  'pending-contra': ['sent'],
  accepted: ['accepted', 'rejected', 'cancelled', 'pending-contra', 'sent'],
  rejected: ['accepted', 'cancelled', 'pending-contra', 'sent'],
  cancelled: ['accepted', 'rejected', 'pending-contra', 'sent'],
};

/** The statuses from which an instruction may go to this one, among `from` if that is given. */
export function statusesBefore(status: Status, from?: Status[]): Status[] {
  const leadsThere = (earlier: Status) => (NEXT[earlier] as readonly Status[]).includes(status);
  if (!from) return STATUSES.filter(leadsThere);
  return from.filter((earlier) => leadsThere(earlier) || CORRECTIONS[earlier]?.includes(status));
}

/** SQL: the instruction has taken effect at OCC, or still may. */
export const IS_LIVE = `status NOT IN ('rejected', 'cancelled')`;

/** It is in no batch, so it can simply be cancelled. */
export const UNBATCHED: Status[] = ['pending-approval', 'queued'];

/** SQL: instruction $1 and, while it waits for approval, the rest of its request. A repair came later, and stands alone. */
export const WITH_ITS_REQUEST = `(id = $1 OR repair_of IS NULL AND request_id = (
  SELECT request_id FROM instructions WHERE id = $1 AND status = 'pending-approval' AND repair_of IS NULL))`;
