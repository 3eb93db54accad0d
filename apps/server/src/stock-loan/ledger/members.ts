import type { EntityManager } from 'typeorm';
import { rows } from '../../platform/database/sql.js';

/** A trade also names the counterparty. A position or an adjustment names only its holder, and goes to nobody else. */
export async function firmMembers(db: EntityManager, { members }: { members?: string[] }): Promise<string[]> {
  if (members) return [...new Set(members)].sort();
  const holders = await rows<{ member: string }>(
    db,
    `SELECT DISTINCT members[1] AS member FROM dds_reports
     WHERE type IN ('stock-loan-position', 'stock-loan-adjustment') AND messages > 0 ORDER BY 1`,
  );
  return holders.map(({ member }) => member);
}
