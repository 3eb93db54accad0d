import type { EntityManager } from 'typeorm';
import type { HeldDay } from '#libs/occ/reconcile';
import { rows } from '../../platform/database/sql.js';

/** Which of a member's reports are in for a date. */
export interface Holding extends HeldDay {
  hasAdjustments: boolean;
  hasEndOfDay: boolean;
  /** The member's trade messages. */
  trades: number;
  /** Those of every member, as the end-of-day message counts them, but for what only another member's key handed in. */
  allTrades: number;
  /** All that balancing may have to read. */
  messages: number;
}

/** In date order. It reads the counts of reports, so its cost does not grow with their size. */
export function holdingsOf(db: EntityManager, member: string): Promise<Holding[]> {
  return rows(
    db,
    `SELECT business_date AS "businessDate",
       bool_or(own AND type = 'stock-loan-position') AS "hasPositions",
       bool_or(own AND type = 'stock-loan-trade') AS "hasTrades",
       bool_or(own AND type = 'stock-loan-adjustment') AS "hasAdjustments",
       bool_or(type = 'end-of-day') AND business_date IN (
         SELECT business_date FROM dds_messages
         WHERE type = 'end-of-day' AND status = 'current' AND record ->> 'stockLoan' = 'true') AS "hasEndOfDay",
       coalesce(sum(messages) FILTER (WHERE own AND type = 'stock-loan-trade'), 0)::int AS trades,
       coalesce(sum(CASE WHEN own THEN messages ELSE messages - limited END) FILTER (WHERE type = 'stock-loan-trade'), 0)::int AS "allTrades",
       coalesce(sum(messages) FILTER (WHERE own OR members = '{}'), 0)::int AS messages
     FROM dds_reports, LATERAL (SELECT $1 = ANY(members)) AS whose (own)
     WHERE messages > 0 GROUP BY 1 ORDER BY 1`,
    [member],
  );
}

export const isHeld = ({ hasPositions, hasTrades, hasEndOfDay }: Holding): boolean =>
  hasPositions || hasTrades || hasEndOfDay;
