import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { Clock } from '../calendar/clock.js';
import { rows, type Transaction } from '../database/sql.js';
import type { Caller } from '../http/caller.js';
import { filter, keyset } from '../http/listing.js';
import { conflict, forbidden, found } from '../http/problem.js';
import { Journal, JOURNAL_COLUMNS, SYSTEM } from '../journal/journal.service.js';
import { log } from '../process/log.js';
import type { ExceptionKind } from './exception-kind.js';
import { ExceptionEntity } from './exception.entity.js';
import type { ExceptionQuery } from './exceptions.schemas.js';

export interface Cause {
  /** Tells this cause from others of its kind. Raising it again only renews the message. */
  key: string;
  message: string;
  member?: string | null;
  businessDate?: string | null;
  subject?: string;
  subjectId?: string;
}

/** The one list of what needs a person. A dismissed exception stays quiet for as long as its cause lasts. */
@Injectable()
export class ExceptionsService {
  constructor(
    private readonly db: DataSource,
    private readonly journal: Journal,
    private readonly clock: Clock,
  ) {}

  async raise(tx: Transaction, kind: ExceptionKind, causes: Cause[]): Promise<void> {
    if (!causes.length) return;
    const distinct = [...new Map(causes.map((cause) => [cause.key, cause])).values()];
    const raised = await rows<Pick<ExceptionEntity, 'id' | 'member' | 'message' | 'subject' | 'subjectId'>>(
      tx,
      `WITH written AS (
         INSERT INTO exceptions (kind, urgency, dismissible, raised_at, key, message, member, business_date, subject, subject_id)
         SELECT $1, $2, $3, $4, * FROM json_to_recordset($5)
           AS (key text, message text, member text, "businessDate" date, subject text, "subjectId" text) ORDER BY key
         ON CONFLICT (kind, key) WHERE resolved_at IS NULL
           DO UPDATE SET message = excluded.message WHERE exceptions.message <> excluded.message
         RETURNING id, member, message, subject, subject_id, xmax = 0 AS is_new)
       SELECT id, member, message, subject, subject_id AS "subjectId" FROM written WHERE is_new`,
      [kind.name, kind.urgency, !kind.mustBeSettled, this.clock.now(), JSON.stringify(distinct, storable)],
    );
    const changes = raised.map(({ id, member, ...about }) => {
      return {
        subject: 'exception',
        subjectId: id,
        action: 'raised',
        member,
        data: { kind: kind.name, urgency: kind.urgency, ...about },
      };
    });
    await this.journal.record(tx, SYSTEM, changes);
    if (raised[0]) log.warn({ kind: kind.name, count: raised.length }, raised[0].message);
  }

  /** These causes are gone. */
  async resolve(db: EntityManager, kind: ExceptionKind, keys: string[], actor = SYSTEM): Promise<void> {
    if (keys.length) await this.resolveWhere(db, kind, 'key = ANY($4)', keys, actor);
  }

  /** These are all the causes that the kind now has, or has for these members: raises the new ones and resolves the rest. */
  async replace(tx: Transaction, kind: ExceptionKind, causes: Cause[], members: string[] | null = null): Promise<void> {
    await this.raise(tx, kind, causes);
    await this.resolveWhere(
      tx,
      kind,
      'key <> ALL($4)',
      causes.map(({ key }) => key),
      SYSTEM,
      members,
    );
  }

  list(caller: Caller, query: ExceptionQuery) {
    const { status, kind, member, businessDate, subject, subjectId } = query;
    const matches = filter(this.visibleTo(caller), { status, kind, member, businessDate, subject, subjectId });
    return keyset(matches, query, { by: ['urgency', 'id'], direction: 'ASC' });
  }

  async get(caller: Caller, id: string): Promise<ExceptionEntity> {
    return found(await filter(this.visibleTo(caller), { id }).getOne(), `exception ${id}`);
  }

  async dismiss(caller: Caller, id: string, reason: string): Promise<ExceptionEntity> {
    const { kind, member, dismissible, urgency } = await this.get(caller, id);
    if (!dismissible)
      throw conflict(`An exception of the kind ${kind} cannot be dismissed. It ends when its cause is dealt with.`);
    if (urgency === 'critical' && !caller.has('approver'))
      throw forbidden('Only an approver may dismiss a critical exception.');
    await this.db.transaction(async (tx) => {
      const dismissal = { status: 'dismissed', dismissedBy: caller.name, dismissalReason: reason } as const;
      const { affected } = await tx.update(ExceptionEntity, { id, status: 'open' }, dismissal);
      if (!affected) throw conflict(`Exception ${id} is no longer open.`);
      await this.journal.record(tx, caller.name, {
        subject: 'exception',
        subjectId: id,
        action: 'dismissed',
        member,
        reason,
        data: { kind },
      });
    });
    return this.get(caller, id);
  }

  private visibleTo(caller: Caller) {
    return caller.confine(this.db.createQueryBuilder(ExceptionEntity, 'exception'));
  }

  private async resolveWhere(
    db: EntityManager,
    kind: ExceptionKind,
    condition: string,
    keys: string[],
    actor: string,
    members: string[] | null = null,
  ): Promise<void> {
    await db.query(
      `WITH resolved AS (
         UPDATE exceptions SET status = 'resolved', resolved_at = $2
         WHERE kind = $1 AND resolved_at IS NULL AND ${condition} AND ($5::text[] IS NULL OR member = ANY($5))
         RETURNING id, member, kind)
       INSERT INTO ${JOURNAL_COLUMNS}
       SELECT $2, $3, 'exception', id, 'resolved', member, NULL, json_build_object('kind', kind) FROM resolved`,
      [kind.name, this.clock.now(), actor, keys, members],
    );
  }
}

/** A message may quote a file or a far server. What PostgreSQL cannot store must not keep the exception from being raised. */
const storable = (_key: string, value: unknown) =>
  typeof value === 'string' ? value.replace(/[\0\p{Surrogate}]/gu, '\uFFFD') : value;
