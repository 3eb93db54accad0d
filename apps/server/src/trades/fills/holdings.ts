// No count is stored: what a fill has free follows from the statuses of its allocations.
import type { EntityManager } from 'typeorm';
import { IS_LIVE } from '../../instructions/lifecycle/status.js';
import { rows } from '../../platform/database/sql.js';
import type { FillEntity } from './fill.entity.js';

export interface HeldFill extends FillEntity {
  allocated: number;
  free: number;
}

/** SQL: the contracts that live allocations hold of the fill with this id. */
export const allocatedOf = (id: string): string =>
  `(SELECT coalesce(sum(held.quantity), 0) FROM fill_holdings AS held WHERE held.fill_id = ${id} AND held.${IS_LIVE})`;

/** To allocate by the answer, lock the fills first: a statement that waits for a lock does not see what its holder added. */
export async function withHoldings(db: EntityManager, fills: FillEntity[]): Promise<HeldFill[]> {
  if (!fills.length) return [];
  const counted = await rows<{ id: string; allocated: string }>(
    db,
    `SELECT id, ${allocatedOf('wanted.id')} AS allocated FROM unnest($1::text[]) AS wanted (id)`,
    [fills.map(({ id }) => id)],
  );
  const counts = new Map(counted.map(({ id, allocated }) => [id, Number(allocated)]));
  return fills.map((row) => {
    const allocated = counts.get(row.id) ?? 0;
    return { ...row, allocated, free: row.status === 'ready' ? Math.max(0, (row.fill.quantity ?? 0) - allocated) : 0 };
  });
}

/** Whoever allocates or changes a fill holds its row, on any node. Taken in one order. */
export async function lockFills(db: EntityManager, ids: string[]): Promise<void> {
  if (ids.length) await db.query('SELECT FROM fills WHERE id = ANY($1) ORDER BY id FOR UPDATE', [ids]);
}
