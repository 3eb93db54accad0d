// The queries on answers: those not yet read, and those that are kept.
import type { EntityManager } from 'typeorm';
import type { Acknowledgement } from '#libs/occ/dds';
import { type Answer, type CodeOverrides, type Decision, readAcknowledgement, type Side } from '#libs/occ/reconcile';
import type { StoredMessages } from '../../inbound/dds/message-store.service.js';
import { ACKNOWLEDGEMENT_TYPES } from '../../inbound/dds/message-types.js';
import { copyRows, rows, type Transaction } from '../../platform/database/sql.js';
import { type AcknowledgementStatus, IS_OPEN } from './acknowledgement.entity.js';

export interface Arrival {
  messageId: string;
  fileId: string;
  record: Acknowledgement;
  receivedAt: Date;
  cameAt: number;
  lastInstructionId: number;
  /** The members that whoever handed its file in was limited to. */
  memberLimit: string[] | null;
}

/** How a kept answer was last decided. */
interface Kept {
  id: string;
  side: Side;
  status?: AcknowledgementStatus;
  explanation?: string | null;
  instructionId?: string | null;
}

export type ArrivedAnswer = Answer & Arrival & Kept;

export function answerOf(arrival: Arrival & Kept, codes: CodeOverrides): ArrivedAnswer {
  const { record, side } = arrival;
  const { businessDate, transactionTime: time } = record;
  return { ...arrival, ...readAcknowledgement(record, side, codes), businessDate, time };
}

/** Superseded messages count too: each update of a trade looks like a correction of the one before. */
export async function queueAnswers(tx: Transaction, { file, afterId, changes }: StoredMessages): Promise<void> {
  if (!changes.some(({ type }) => ACKNOWLEDGEMENT_TYPES.includes(type))) return;
  await tx.query(
    `INSERT INTO unread_answers
     SELECT id, (SELECT coalesce(max(id), 0) FROM journal), (SELECT coalesce(max(id), 0) FROM instructions)
     FROM dds_messages WHERE file_id = $1 AND id > $2 AND type = ANY($3) AND status <> 'set-aside'`,
    [file.id, afterId, ACKNOWLEDGEMENT_TYPES],
  );
}

const ARRIVAL = `answer.message_id AS "messageId", came_at::float8 AS "cameAt", last_instruction_id::float8 AS "lastInstructionId",
  message.file_id AS "fileId", record, file.received_at AS "receivedAt", member_limit AS "memberLimit"`;

// OFFSET 0 keeps these index look-ups, whatever the planner believes of a table that has just grown.
const WITH_MESSAGE = `CROSS JOIN LATERAL (SELECT file_id, record, identity, digest, version FROM dds_messages WHERE id = answer.message_id OFFSET 0) AS message
  JOIN dds_files AS file ON file.id = message.file_id`;

export interface Unread extends Arrival {
  /** The same for every copy of one message, as when a limited key and the firm have both handed it in. */
  content: string;
  /** The sides that have had it from another copy. */
  heardBy: Side[];
}

/** They leave the queue in the transaction that decides them, so each is applied once. */
export const takeUnread = (tx: Transaction, most: number) =>
  rows<Unread>(
    tx,
    `WITH answer AS (
       DELETE FROM unread_answers WHERE message_id = ANY(ARRAY(SELECT message_id FROM unread_answers ORDER BY 1 LIMIT $1))
       RETURNING *)
     SELECT ${ARRIVAL}, identity || digest AS content, CASE WHEN version = 1 THEN '{}' ELSE ARRAY(
       SELECT side FROM (SELECT id, file_id FROM dds_messages WHERE identity = message.identity AND digest = message.digest OFFSET 0) AS copy
       JOIN dds_files AS home ON home.id = copy.file_id,
       LATERAL (SELECT side, member, status FROM acknowledgements WHERE message_id = copy.id OFFSET 0) AS heard
       WHERE heard.status <> 'withdrawn' AND (home.member_limit IS NULL OR member = ANY(home.member_limit))) END AS "heardBy"
     FROM answer ${WITH_MESSAGE} ORDER BY answer.message_id`,
    [most],
  );

const kept = (db: EntityManager, where: string, value: unknown) =>
  rows<Arrival & Kept>(
    db,
    `SELECT answer.id, side, answer.status, explanation, instruction_id AS "instructionId", ${ARRIVAL}
     FROM (SELECT * FROM acknowledgements WHERE ${where}) AS answer ${WITH_MESSAGE} ORDER BY answer.id`,
    [value],
  );

export const keptAnswer = async (db: EntityManager, id: string) => (await kept(db, 'id = $1', id))[0] as Arrival & Kept;

/** A conflicting answer waits for a person, and is not tried again. */
export const undecidedAnswers = (tx: Transaction, keys: string[]) =>
  kept(tx, `match_key = ANY($1) AND ${IS_OPEN} AND status <> 'conflicting'`, keys);

/** Those to the receiver of a give-up that are not withdrawn. */
export const receiversAnswers = (tx: Transaction, keys: string[]) =>
  kept(tx, `match_key = ANY($1) AND side = 'receiver' AND status <> 'withdrawn'`, keys);

/** A limited key may hand in a message that also names another member, but it says nothing to that member. */
export const isVouchedFor = ({ memberLimit, member }: ArrivedAnswer): boolean =>
  !memberLimit || (member !== undefined && memberLimit.includes(member));

/** The keys under which something may have changed without a new answer, as when a batch is sent. */
export async function keysToRetry(db: EntityManager): Promise<string[]> {
  const isUnsettled = `status NOT IN ('accepted', 'rejected', 'cancelled')`;
  const found = await rows<{ key: string }>(
    db,
    `SELECT key FROM (SELECT DISTINCT match_key FROM acknowledgements WHERE ${IS_OPEN} AND status <> 'conflicting') AS open (key)
     WHERE EXISTS (SELECT FROM instructions WHERE (match_key = key OR second_key = key) AND ${isUnsettled} OFFSET 0)`,
  );
  return found.map(({ key }) => key);
}

export async function membersAmong(tx: Transaction, members: string[]): Promise<string[]> {
  const found = await rows<{ named: string }>(
    tx,
    `SELECT named FROM unnest($1::text[]) AS named
     WHERE EXISTS (SELECT FROM instructions WHERE member = named OFFSET 0)
        OR EXISTS (SELECT FROM give_ups WHERE member = named OFFSET 0)`,
    [members],
  );
  return found.map(({ named }) => named);
}

export type Decided = [ArrivedAnswer, Decision];

const DECISION = 'status, explanation, instruction_id, meaning, outcome, match_key';

export async function storeDecisions(tx: Transaction, decided: Decided[]): Promise<void> {
  const cellsOf = ([answer, { status, explanation, about }]: Decided) =>
    [answer.id, status, explanation, about?.id, answer.meaning, answer.outcome, answer.key] as const;
  const fresh = decided.filter(([{ status }]) => !status);
  await copyRows(
    tx,
    `acknowledgements (id, ${DECISION}, message_id, file_id, side, member, business_date, report, time, came_at, last_instruction_id, received_at)`,
    [
      fresh.map((each) => {
        const { messageId, fileId, side, member, businessDate, report, time, cameAt, ...answer } = each[0];
        const arrival = [messageId, fileId, side, member, businessDate, report, time, cameAt];
        return [...cellsOf(each), ...arrival, answer.lastInstructionId, answer.receivedAt.toISOString()];
      }),
    ],
  );
  const changed = decided.filter(hasChanged).filter(([{ status }]) => status);
  if (!changed.length) return;
  await tx.query(
    `UPDATE acknowledgements SET (${DECISION}) = (cell ->> 1, cell ->> 2, (cell ->> 3)::bigint, cell ->> 4, cell ->> 5, (cell ->> 6)::bigint)
     FROM json_array_elements($1) AS cell WHERE id = (cell ->> 0)::bigint`,
    [JSON.stringify(changed.map(cellsOf))],
  );
}

export const hasChanged = ([answer, { status, explanation, about }]: Decided): boolean =>
  status !== answer.status ||
  (explanation ?? null) !== answer.explanation ||
  (about?.id ?? null) !== answer.instructionId;
