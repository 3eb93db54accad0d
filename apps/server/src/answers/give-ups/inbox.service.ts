import { Injectable } from '@nestjs/common';
import { Any, DataSource, Not } from 'typeorm';
import { groupBy } from '#libs/base/collections';
import type { Acknowledgement } from '#libs/occ/dds';
import { type Answer, followGiveUp, type Side } from '#libs/occ/reconcile';
import type { NotUndone } from '../../inbound/files/withdrawal.js';
import { IS_LIVE } from '../../instructions/lifecycle/status.js';
import { Transitions } from '../../instructions/lifecycle/transitions.service.js';
import { lock, nextIds, rows, type Transaction } from '../../platform/database/sql.js';
import { thinned } from '../../platform/exceptions/crowds.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { Journal, SYSTEM } from '../../platform/journal/journal.service.js';
import { GIVE_UPS } from '../rejects/only-response.js';
import { GiveUpEntity } from './give-up.entity.js';
import { kinds } from './give-ups.exceptions.js';

type Report = Answer & { side: Side; record: Acknowledgement; messageId: string; receivedAt: Date };
type Waiting = Pick<GiveUpEntity, 'id' | 'member' | 'businessDate' | 'allocationId' | 'terms'> & {
  crowd: number | null;
};

/** Keeps each give-up true to OCC's reports and to its response. */
@Injectable()
export class Inbox {
  constructor(
    private readonly db: DataSource,
    private readonly journal: Journal,
    private readonly exceptions: ExceptionsService,
    transitions: Transitions,
  ) {
    transitions.listen(['accepted', 'rejected', 'cancelled'], async (tx, ids, { actor }) => {
      const responded = await rows(tx, 'SELECT FROM give_ups WHERE response_id = ANY($1) LIMIT 1', [ids]);
      if (responded.length) await this.follow(tx, 'response_id = ANY($1)', ids, actor);
    });
  }

  /** Takes answers that are new, in the order that they came. */
  async receive(tx: Transaction, answers: Report[]): Promise<void> {
    const reports = answers.filter(({ side, record }) => side === 'receiver' && record.type === 'allocation-report');
    if (!reports.length) return;
    await lock(tx, GIVE_UPS);
    const where = standing(reports.map(({ key }) => key));
    const known = await tx.find(GiveUpEntity, { where, order: { id: 'ASC' } });
    const touched = afterAll(reports, known);
    await this.store(tx, touched);
    await this.follow(
      tx,
      'id = ANY($1)',
      touched.map(({ id }) => id),
    );
  }

  /** Makes the give-ups under these keys what the reports that remain give, after a file was withdrawn. */
  async replay(tx: Transaction, keys: string[], remaining: Report[], actor: string) {
    await lock(tx, GIVE_UPS);
    await this.follow(tx, 'match_key = ANY($1)', keys, actor);
    const gone = new Set(await tx.find(GiveUpEntity, { where: standing(keys), order: { id: 'ASC' } }));
    const due = afterAll(remaining, []);
    const alike = groupBy([...gone], nameOf);
    for (const isExact of [true, false]) {
      for (const giveUp of due.filter(({ id }) => !id)) {
        const fits = (each: GiveUpEntity) => gone.has(each) && (!isExact || each.messageId === giveUp.messageId);
        const known = alike.get(nameOf(giveUp))?.find(fits);
        if (known && gone.delete(known)) giveUp.id = known.id;
      }
    }
    await this.store(tx, due);
    await tx.query(`UPDATE give_ups SET status = 'withdrawn' WHERE id = ANY($1)`, [[...gone].map(({ id }) => id)]);
    const changes = [...gone].map(({ id, member }) => ({
      subject: 'give-up',
      subjectId: id,
      member,
      action: 'withdrawn',
    }));
    await this.journal.record(tx, actor, changes);
    await this.follow(tx, 'match_key = ANY($1)', keys, actor);
    return { gone: gone.size, responses: [...gone].flatMap(responseOf) };
  }

  /** Finds the live response of each of these give-ups, wherever it was submitted, and from that its status. */
  async follow(tx: Transaction, condition: string, values: string[], actor = SYSTEM): Promise<void> {
    await lock(tx, GIVE_UPS);
    const changed = await rows<Pick<GiveUpEntity, 'id' | 'member' | 'status' | 'responseId'> & { was: string }>(
      tx,
      `UPDATE give_ups SET status = due.status, response_id = due.response_id
       FROM (SELECT mine.id, mine.status AS was, response.id AS response_id, coalesce(outcome, CASE
               WHEN response.id IS NULL THEN 'waiting' WHEN response.status <> 'accepted' THEN 'responded'
               WHEN decision = 'claim' THEN 'claimed' ELSE 'refused' END) AS status
             FROM (SELECT * FROM give_ups WHERE ${condition} AND status <> 'withdrawn') AS mine LEFT JOIN LATERAL (
               SELECT id, status, instruction ->> 'decision' AS decision FROM instructions
               WHERE match_key = mine.match_key AND business_date >= mine.business_date AND member = mine.member
                 AND type = 'allocation-response' AND ${IS_LIVE}
                 AND NOT EXISTS (SELECT FROM give_ups WHERE response_id = instructions.id AND id <> mine.id AND give_ups.status <> 'withdrawn')
               ORDER BY status <> 'accepted', id LIMIT 1) AS response ON true) AS due
       WHERE give_ups.id = due.id AND (give_ups.status, give_ups.response_id) IS DISTINCT FROM (due.status, due.response_id)
       RETURNING give_ups.id, member, give_ups.status, give_ups.response_id AS "responseId", was`,
      [values],
    );
    const changes = changed
      .filter(({ status, was }) => status !== was)
      .map(({ id, member, status, responseId }) => {
        return { subject: 'give-up', subjectId: id, member, action: status, data: { responseId } };
      });
    await this.journal.record(tx, actor, changes);
  }

  /** Makes the exceptions those of the give-ups that wait. */
  look(): Promise<void> {
    return this.db.transaction(async (tx) => {
      await this.follow(tx, 'status = ANY($1)', ['waiting', 'responded']);
      const waiting = await thinned<Waiting>(
        tx,
        `SELECT id, member, business_date AS "businessDate", allocation_id AS "allocationId", terms
         FROM give_ups WHERE status = 'waiting'`,
        'member, "businessDate"',
      );
      await this.exceptions.replace(tx, kinds['give-up-waiting'], waiting.map(causeOf));
    });
  }

  private async store(tx: Transaction, giveUps: GiveUpEntity[]): Promise<void> {
    const fresh = giveUps.filter(({ id }) => !id);
    const ids = await nextIds(tx, 'give_ups', fresh.length);
    fresh.forEach((giveUp, index) => (giveUp.id = ids[index] ?? ''));
    await tx.query(
      `INSERT INTO give_ups (id, status, member, business_date, allocation_id, match_key, terms, message_id, outcome, outcome_date, outcome_time, received_at)
       SELECT * FROM json_to_recordset($1) AS (id bigint, status text, member text, "businessDate" date, "allocationId" text, "matchKey" bigint,
         terms json, "messageId" bigint, outcome text, "outcomeDate" date, "outcomeTime" text, "receivedAt" timestamptz)
       ON CONFLICT (id) DO UPDATE SET (terms, message_id, outcome, outcome_date, outcome_time) =
         (excluded.terms, excluded.message_id, excluded.outcome, excluded.outcome_date, excluded.outcome_time)`,
      [JSON.stringify(giveUps)],
    );
    const changes = fresh.map(({ id, member, allocationId, terms }) => {
      return { subject: 'give-up', subjectId: id, member, action: 'received', data: { allocationId, ...terms } };
    });
    await this.journal.record(tx, SYSTEM, changes);
  }
}

const standing = (keys: string[]) => ({ matchKey: Any(keys), status: Not('withdrawn' as const) });

const nameOf = ({ member, matchKey }: GiveUpEntity) => `${member} ${matchKey}`;

/** The give-ups that the reports open or change. */
function afterAll(reports: Report[], known: GiveUpEntity[]): GiveUpEntity[] {
  const latest = new Map(known.map((giveUp) => [nameOf(giveUp), giveUp]));
  const touched = new Set<GiveUpEntity>();
  for (const report of reports) {
    const giveUp = after(report, latest.get(`${report.member} ${report.key}`));
    if (!giveUp) continue;
    latest.set(nameOf(giveUp), giveUp);
    touched.add(giveUp);
  }
  return [...touched];
}

function responseOf({ allocationId, responseId, member, businessDate }: GiveUpEntity): NotUndone[] {
  const message = `Instruction ${responseId} claims or refuses give-up ${allocationId}, which was known only from a file that was withdrawn.`;
  return responseId ? [{ subject: 'instruction', subjectId: responseId, member, businessDate, message }] : [];
}

/** The give-up as the report leaves it, unless the report changes none. */
function after(report: Report, known: GiveUpEntity | undefined): GiveUpEntity | undefined {
  const { record, meaning, member, key, messageId, receivedAt } = report;
  const news = record.type === 'allocation-report' && member && followGiveUp(record, meaning, known);
  if (!news) return undefined;
  if (news.changes && known) return Object.assign(known, news.changes, news.changes.terms && { messageId });
  const arrival = { status: 'waiting', member, matchKey: key, messageId, receivedAt } as const;
  return Object.assign(new GiveUpEntity(), arrival, news.opened);
}

function causeOf({ id, member, businessDate, allocationId, terms, crowd }: Waiting): Cause {
  const about = { member, businessDate };
  if (crowd)
    return {
      ...about,
      key: `${member} ${businessDate}`,
      subject: 'give-up',
      message: `${crowd} give-ups of ${businessDate} wait to be claimed or refused.`,
    };
  const what = [terms.quantity, terms.instrument?.symbol, 'from member', terms.fromMember ?? 'unknown']
    .filter(Boolean)
    .join(' ');
  const message = `Give-up ${allocationId} (${what}) waits to be claimed or refused.`;
  return { ...about, key: id, subject: 'give-up', subjectId: id, message };
}
