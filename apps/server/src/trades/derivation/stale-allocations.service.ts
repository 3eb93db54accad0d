import { Injectable } from '@nestjs/common';
import { Packer } from '../../instructions/batches/records/packer.service.js';
import { IS_LIVE, type Status, UNBATCHED } from '../../instructions/lifecycle/status.js';
import { type Transition, Transitions } from '../../instructions/lifecycle/transitions.service.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { SYSTEM } from '../../platform/journal/journal.service.js';
import { kinds } from '../fills/fills.exceptions.js';

const CANCEL: Transition = { to: 'cancelled', from: UNBATCHED, actor: SYSTEM };

interface LiveStale {
  id: string;
  reason: string;
  status: Status;
  member: string;
  businessDate: string;
}

/** Marks the allocations of the changed fills, and those whose average price has one of the fills in it. */
const MARK = `
  WITH held AS (
    SELECT holding.*, reason FROM unnest($1::text[], $2::text[]) AS changed (id, reason),
    LATERAL (SELECT instruction_id, group_id FROM fill_holdings WHERE fill_id = changed.id OFFSET 0) AS holding)
  INSERT INTO stale_allocations
  SELECT DISTINCT ON (instruction_id) instruction_id, reason FROM (
    SELECT instruction_id, reason, 1 AS rank FROM held
    UNION ALL
    SELECT instruction_id, reason || ' The average price has that fill in it.', 2
    FROM (SELECT DISTINCT ON (group_id) group_id, reason FROM held) AS touched
    JOIN allocation_groups ON id = group_id AND average IS NOT NULL JOIN fill_allocations USING (group_id)) AS stale
  ORDER BY instruction_id, rank
  ON CONFLICT (instruction_id) DO UPDATE SET reason = excluded.reason RETURNING instruction_id AS id`;

/** Allocations that rest on a fill that has since been busted, corrected or put in doubt. */
@Injectable()
export class StaleAllocations {
  constructor(
    private readonly transitions: Transitions,
    private readonly exceptions: ExceptionsService,
    private readonly packer: Packer,
  ) {
    // An abandoned batch gives its instructions back to the queue, and OCC can take back a reject.
    transitions.listen(['queued', 'accepted'], (tx, ids) => this.stop(tx, ids));
    transitions.listen(['sent', 'pending-contra'], async (tx, ids, { from }) => {
      if (from?.includes('rejected')) await this.stop(tx, ids);
    });
    transitions.listen(['rejected', 'cancelled'], (tx, ids) => exceptions.resolve(tx, kinds['allocation-stale'], ids));
  }

  /** Cancels those that have not begun to go, and raises an exception for the rest. `reasons` is by fill id. */
  async withdraw(tx: Transaction, reasons: Map<string, string>): Promise<void> {
    if (!reasons.size) return;
    const marked = await rows<{ id: string }>(tx, MARK, [[...reasons.keys()], [...reasons.values()]]);
    const ids = marked.map(({ id }) => id);
    // They are cancelled as they come back to the queue.
    const why = { actor: SYSTEM, reason: 'An allocation in it rests on a fill that has changed.' };
    await this.packer.repackHolding(tx, ids, why, () => Promise.resolve());
    await this.stop(tx, ids);
  }

  /** Deals with those of these instructions that are stale. */
  private async stop(tx: Transaction, ids: string[]): Promise<void> {
    // Locked in the batcher's order: each is either cancelled before it can be taken, or seen here as batched.
    const live = await rows<LiveStale>(
      tx,
      `SELECT id, status, member, business_date AS "businessDate", reason
       FROM instructions JOIN stale_allocations ON instruction_id = id
       WHERE id = ANY($1) AND ${IS_LIVE} ORDER BY id FOR UPDATE OF instructions`,
      [ids],
    );
    const cancelled = new Set(await this.transitions.apply(tx, CANCEL, live));
    await this.exceptions.raise(
      tx,
      kinds['allocation-stale'],
      live.filter(({ id }) => !cancelled.has(id)).map(causeOf),
    );
  }
}

const causeOf = ({ id, status, member, businessDate, reason }: LiveStale): Cause => ({
  key: id,
  message: `${reason} Its allocation, instruction ${id}, is already ${status}.`,
  member,
  businessDate,
  subject: 'instruction',
  subjectId: id,
});
