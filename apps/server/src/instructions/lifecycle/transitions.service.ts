import { Injectable } from '@nestjs/common';
import { chunked } from '#libs/base/collections';
import { Clock } from '../../platform/calendar/clock.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { JOURNAL_COLUMNS } from '../../platform/journal/journal.service.js';
import { type Status, statusesBefore } from './status.js';

export interface Transition {
  to: Status;
  actor: string;
  /** Narrows the statuses that the table allows it from, or names those of a correction. */
  from?: Status[];
  reason?: string;
  /** No answer says so. Any other transition clears the mark. */
  presumed?: boolean;
  /** A person stopped it, or is told of it otherwise. Any other way to `cancelled` is an exception. */
  isKnown?: boolean;
}

export interface Move {
  id: string;
  /** In place of the transition's reason. */
  reason?: string;
  /** For the timeline and the event. */
  data?: object;
  /** When going to `batched`. Going back to `queued` clears them. */
  batchId?: string;
  batchLine?: number;
}

type Listener = (tx: Transaction, ids: string[], transition: Transition) => Promise<void>;

@Injectable()
export class Transitions {
  private readonly listeners: { statuses: Status[]; listener: Listener }[] = [];

  constructor(private readonly clock: Clock) {}

  /** Lets another feature act, in the same transaction, on instructions that move to one of these statuses. */
  listen(statuses: Status[], listener: Listener): void {
    this.listeners.push({ statuses, listener });
  }

  /** Changes the status of those that may change, records each change, and gives their ids. The rest are left alone. */
  async apply(tx: Transaction, transition: Transition, moves: Move[]): Promise<string[]> {
    const moved: string[][] = [];
    for (const chunk of chunked(moves)) moved.push(await this.applyChunk(tx, transition, chunk));
    return moved.flat();
  }

  private async applyChunk(tx: Transaction, transition: Transition, moves: Move[]): Promise<string[]> {
    const { to, actor, from, reason, presumed = false } = transition;
    const batch = ['batched', 'queued'].includes(to) ? ', batch_id = "batchId", batch_line = "batchLine"' : '';
    // Not `status = ANY(…)`: a status that is usually rare tempts the planner to read all that have it, on every call.
    const moved = await rows<{ id: string }>(
      tx,
      `WITH moved AS (
         UPDATE instructions SET status = $1, status_reason = coalesce(move.reason, $2), updated_at = $3, presumed = $7 ${batch}
         FROM json_to_recordset($4) AS move (id bigint, reason text, data json, "batchId" bigint, "batchLine" integer)
         WHERE instructions.id = move.id AND array_position($5::text[], status) IS NOT NULL
         RETURNING move.id, member, status_reason, move.data)
       INSERT INTO ${JOURNAL_COLUMNS}
       SELECT $3, $6, 'instruction', id, $1, member, status_reason, data FROM moved ORDER BY id
       RETURNING subject_id AS id`,
      [to, reason, this.clock.now(), JSON.stringify(moves), statusesBefore(to, from), actor, presumed],
    );
    const ids = moved.map(({ id }) => id);
    for (const { statuses, listener } of this.listeners)
      if (ids.length && statuses.includes(to)) await listener(tx, ids, transition);
    return ids;
  }
}
