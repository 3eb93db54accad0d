import { Injectable } from '@nestjs/common';
import { Clock } from '../calendar/clock.js';
import type { Transaction } from '../database/sql.js';

/** Who acts when no caller does. */
export const SYSTEM = 'clearpost';

export interface Change {
  /** What changed, such as `batch`. With the action it makes the event's type: `batch.sent`. */
  subject: string;
  subjectId: string;
  action: string;
  /** Null when it is not one member's alone: then only callers who see every member see it. */
  member: string | null;
  reason?: string | null;
  data?: object;
}

export const JOURNAL_COLUMNS = 'journal (at, actor, subject, subject_id, action, member, reason, data)';

/** The one record of every change, written in the change's own transaction: audit trail, timelines and event feed. */
@Injectable()
export class Journal {
  constructor(private readonly clock: Clock) {}

  async record(tx: Transaction, actor: string, changes: Change | Change[]): Promise<void> {
    const list = [changes].flat();
    if (!list.length) return;
    const column = (key: Exclude<keyof Change, 'data'>) => list.map((change) => change[key] ?? null);
    await tx.query(
      `INSERT INTO ${JOURNAL_COLUMNS}
       SELECT $1, $2, * FROM unnest($3::text[], $4::text[], $5::text[], $6::text[], $7::text[], $8::json[])`,
      [
        this.clock.now(),
        actor,
        ...(['subject', 'subjectId', 'action', 'member', 'reason'] as const).map(column),
        list.map(({ data }) => (data ? JSON.stringify(data) : null)),
      ],
    );
  }
}
