import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { groupBy } from '#libs/base/collections';
import { rows } from '../../platform/database/sql.js';
import { HttpSettings } from '../../platform/http/http.settings.js';
import { type Notice, type Noticed, noticeOf } from './notice.js';
import { kinds } from './notifications.exceptions.js';
import type { Channel } from './notifications.settings.js';

type Row = Noticed & { notice: string; sent: boolean };

export interface DueNotice {
  notice: Notice;
  markSent: () => Promise<unknown>;
}

/** Open, for this channel and new to it. It is never told of its own failing, which would feed on itself. */
const NEW_TO_CHANNEL = `
  FROM exceptions WHERE status = 'open' AND urgency = ANY($2::urgency[]) AND ($3::text[] IS NULL OR member = ANY($3))
    AND (kind, key) <> ('${kinds['notice-channel-failing'].name}', $1)
    AND NOT EXISTS (SELECT FROM noticed_exceptions WHERE channel = $1 AND exception_id = exceptions.id)`;

const NOTICED = 'FROM noticed_exceptions JOIN exceptions ON id = exception_id WHERE channel = $1';

const filterOf = ({ name, urgencies, members }: Channel) => [name, urgencies, members ?? null];
const isOpen = ({ status }: Row) => status === 'open';

/** What a channel has still to be told: the difference between the exceptions as they are, and what it has heard. */
@Injectable()
export class NoticeBacklog {
  constructor(
    private readonly db: DataSource,
    private readonly http: HttpSettings,
  ) {}

  /** The exceptions whose beginning or end waits. */
  async count(channel: Channel): Promise<number> {
    const [row] = await rows<{ count: string }>(
      this.db.manager,
      `SELECT (SELECT count(*) ${NEW_TO_CHANNEL}) + (SELECT count(*) ${NOTICED} AND NOT (sent AND status = 'open')) AS count`,
      filterOf(channel),
    );
    return Number(row?.count);
  }

  /**
   * A notice is written down before it is sent. If it may have arrived, it goes again under the same id, and is ended
   * like any other. New exceptions never join it, since the far side may drop it as a repeat.
   */
  async *due(channel: Channel): AsyncGenerator<DueNotice> {
    await this.forgetOtherMembers(channel);
    const unsent = (await this.noticed(channel)).filter((row) => !row.sent && isOpen(row));
    for (const group of groupBy(unsent, ({ notice }) => notice).values()) yield this.beginning(channel, group);

    const id = randomUUID();
    await this.db.query(
      `INSERT INTO noticed_exceptions (channel, exception_id, notice) SELECT $1, id, $4 ${NEW_TO_CHANNEL} ON CONFLICT DO NOTHING`,
      [...filterOf(channel), id],
    );
    const noticed = await this.noticed(channel);
    const fresh = noticed.filter((row) => row.notice === id && isOpen(row));
    if (fresh.length) yield this.beginning(channel, fresh);

    const ended = noticed.filter((row) => !isOpen(row));
    if (channel.type !== 'pagerduty') {
      if (ended.length) yield this.ending(channel, ended);
      return;
    }
    // There a notice is one alert, which must stay open for as long as any of its exceptions does.
    const stillOpen = new Set(noticed.filter(isOpen).map(({ notice }) => notice));
    for (const [notice, group] of groupBy(ended, (row) => row.notice)) {
      if (stillOpen.has(notice)) await this.forget(channel, group);
      else yield this.ending(channel, group);
    }
  }

  private beginning({ name }: Channel, group: Row[]): DueNotice {
    const id = group[0]!.notice;
    const mark = 'UPDATE noticed_exceptions SET sent = true WHERE channel = $1 AND notice = $2';
    return {
      notice: noticeOf(group, { id, publicUrl: this.http.publicUrl }),
      markSent: () => this.db.query(mark, [name, id]),
    };
  }

  private ending(channel: Channel, group: Row[]): DueNotice {
    const ends = [...new Set(group.map(({ notice }) => notice))];
    return {
      notice: noticeOf(group, { id: randomUUID(), ends, publicUrl: this.http.publicUrl }),
      markSent: () => this.forget(channel, group),
    };
  }

  private noticed({ name }: Channel): Promise<Row[]> {
    return rows<Row>(
      this.db.manager,
      `SELECT notice, sent, id, kind, urgency, status, left(message, 2000) AS message, member, raised_at AS "raisedAt",
              dismissed_by AS "dismissedBy", dismissal_reason AS "dismissalReason" ${NOTICED} ORDER BY id`,
      [name],
    );
  }

  private async forget({ name }: Channel, group: Row[]): Promise<void> {
    const ids = group.map(({ id }) => id);
    await this.db.query('DELETE FROM noticed_exceptions WHERE channel = $1 AND exception_id = ANY($2)', [name, ids]);
  }

  /** The settings may have given the channel's name to another member's people since. */
  private async forgetOtherMembers({ name, members }: Channel): Promise<void> {
    if (!members) return;
    await this.db.query(
      `DELETE FROM noticed_exceptions USING exceptions
       WHERE channel = $1 AND id = exception_id AND (member IS NULL OR member <> ALL($2))`,
      [name, members],
    );
  }
}
