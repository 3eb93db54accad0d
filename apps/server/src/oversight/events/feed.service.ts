import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { rows } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { badCursor, decodeCursor, encodeCursor } from '../../platform/http/listing.js';
import { conflict } from '../../platform/http/problem.js';
import { SEAL_SIZE } from '../audit/chain.js';
import { Sealer } from '../audit/sealer.service.js';
import type { Event, EventQuery } from './events.schemas.js';

/** Who may do what is not every reader's business. */
export const ADMIN_SUBJECTS = ['key', 'person', 'session', 'webhook', 'notice-channel'];

/** How many positions one query looks through at most. */
const WIDEST_WINDOW = 50_000;

export interface Selection {
  types?: string[];
  members?: string[] | null;
  hiddenSubjects: string[];
}

/** The sealed journal, in the order of its positions. */
@Injectable()
export class Feed {
  constructor(
    private readonly db: DataSource,
    private readonly sealer: Sealer,
  ) {}

  /** It seals first, so that an event shows as soon as it is committed, even with no worker running. */
  async page(caller: Caller, { cursor, start, limit, type, member }: EventQuery) {
    const { position: end } = await this.sealer.seal();
    const after = cursor ? await this.positionOf(cursor) : start === 'latest' ? end : 0;
    const selection = {
      types: type,
      members: member ? [member].filter((wanted) => caller.sees(wanted)) : caller.members,
      hiddenSubjects: caller.has('admin') ? [] : ADMIN_SUBJECTS,
    };
    const { events, reached } = await this.read(after, end, selection, limit);
    return { items: events, nextCursor: encodeCursor([reached, await this.markAt(reached)]), hasMore: reached < end };
  }

  /** The first selected events past `after`, up to `end`, and the position up to which no other is left. */
  async read(after: number, end: number, selection: Selection, limit: number) {
    const events: Event[] = [];
    let reached = after;
    for (let width = limit; reached < end && events.length < limit; width = Math.min(width * 4, WIDEST_WINDOW)) {
      const last = Math.min(reached + width, end);
      events.push(...(await this.select(reached, last, selection, limit - events.length)));
      reached = events[limit - 1]?.position ?? last;
    }
    return { events, reached };
  }

  private select(after: number, last: number, { types, members, hiddenSubjects }: Selection, limit: number) {
    return rows<Event>(
      this.db.manager,
      `SELECT position::float8, subject || '.' || action AS type, id, at, actor, subject, subject_id AS "subjectId",
              action, member, reason, data,
              CASE subject WHEN 'instruction' THEN (SELECT reference FROM instructions WHERE id = subject_id::bigint) END AS reference
       FROM (
         SELECT first_position + place - 1 AS position, entry_id
         FROM journal_seals, unnest(entry_ids) WITH ORDINALITY AS sealed (entry_id, place)
         WHERE last_position > $1 AND last_position < $2::bigint + ${SEAL_SIZE}
       ) AS positions, LATERAL (SELECT * FROM journal WHERE id = entry_id OFFSET 0) AS entry
       WHERE position > $1 AND position <= $2 AND subject <> ALL($3)
         AND ($4::text[] IS NULL OR member = ANY($4))
         AND ($5::text[] IS NULL OR ARRAY[subject || '.' || action, subject || '.*'] && $5)
       ORDER BY 1 LIMIT $6`,
      [after, last, hiddenSubjects, members, types, limit],
    );
  }

  /** After a restore from backup, positions are given out again. Going on from an old one would skip events unseen. */
  private async positionOf(cursor: string): Promise<number> {
    const [position, mark] = decodeCursor(cursor, 2);
    if (typeof position !== 'number' || !Number.isSafeInteger(position) || position < 0) throw badCursor();
    if (mark === (await this.markAt(position))) return position;
    throw conflict(
      'The cursor is of another database, or of a later state than this one was restored to. Read from an earlier cursor, or from the start.',
    );
  }

  private async markAt(position: number): Promise<string | undefined> {
    if (!position) return '';
    const [seal] = await rows<{ mark: string }>(
      this.db.manager,
      'SELECT left(hash, 12) AS mark FROM journal_seals WHERE last_position >= $1 ORDER BY last_position LIMIT 1',
      [position],
    );
    return seal?.mark;
  }
}
