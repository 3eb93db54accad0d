import { reconcileDays } from '#libs/occ/reconcile';
import { FAULT_KINDS } from '#simulator/stock-loan/index';
import { OPTIONS, read } from '../libs/occ/reconcile/simulated.js';

export const everyFault = FAULT_KINDS.map((kind, index) => ({ kind, day: 1 + (index % 4) }));
export const HELD_UP = 'SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))';

/** What the service holds, in the shape of the command's answer. */
export async function resultOf(service) {
  const days = await service.days();
  const breaks = (await service.breaks()).sort((a, b) => (a.key < b.key ? -1 : 1));
  return {
    days: days.map(({ businessDate, status }) => ({ businessDate, status })),
    gaps: days.flatMap(({ gaps }) => gaps),
    breaks,
  };
}

export async function expectedOf(files) {
  const results = reconcileDays((await read(files)).days, OPTIONS);
  return {
    days: results.map(({ businessDate, status }) => ({ businessDate, status })),
    gaps: results.flatMap(({ gaps }) => gaps),
    breaks: results.flatMap(({ breaks }) => breaks),
  };
}
