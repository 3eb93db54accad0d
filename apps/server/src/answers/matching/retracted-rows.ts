// The queries on the answers of a withdrawn file, and on what was done on their strength.
import type { Fate } from '#libs/occ/reconcile';
import type { WithdrawnMessages } from '../../inbound/dds/message-store.service.js';
import type { NotUndone } from '../../inbound/files/withdrawal.js';
import { IS_LIVE } from '../../instructions/lifecycle/status.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import type { AcknowledgementEntity } from './acknowledgement.entity.js';
import { AT_OCC } from './effects.service.js';

export type Retracted = Pick<AcknowledgementEntity, 'id' | 'member' | 'side' | 'instructionId'> & {
  key: string;
  was: string;
};

/** An answer whose message another file has too moves to that file. The rest are withdrawn. */
export async function retractAnswers(tx: Transaction, { file, actor, reason }: WithdrawnMessages) {
  await tx.query(
    `DELETE FROM unread_answers WHERE (SELECT status FROM dds_messages WHERE id = message_id) = 'withdrawn'`,
  );
  await tx.query(
    `UPDATE acknowledgements SET message_id = home.id, file_id = home.file_id
     FROM (SELECT answer.id AS answer_id, copy.id, copy.file_id
           FROM acknowledgements AS answer JOIN dds_messages AS message ON message.id = answer.message_id, LATERAL (
             SELECT id, file_id FROM dds_messages AS copy
             WHERE identity = message.identity AND digest = message.digest AND status <> 'withdrawn'
               AND (id = message.id OR answer.member = ANY(members)
                    AND NOT EXISTS (SELECT FROM acknowledgements WHERE message_id = copy.id AND side = answer.side))
             ORDER BY id <> message.id, id LIMIT 1) AS copy
           WHERE answer.file_id = $1 AND answer.status <> 'withdrawn') AS home
     WHERE acknowledgements.id = answer_id`,
    [file.id],
  );
  return rows<Retracted>(
    tx,
    `UPDATE acknowledgements SET status = 'withdrawn', explanation = 'Its file was withdrawn.', decided_by = $2, decision_reason = $3
     FROM (SELECT id, status FROM acknowledgements WHERE file_id = $1 AND status <> 'withdrawn') AS earlier (earlier_id, was)
     WHERE id = earlier_id RETURNING id, member, side, instruction_id AS "instructionId", match_key AS key, was`,
    [file.id, actor, reason],
  );
}

/** Of those that are at OCC. */
export const fatesOf = (tx: Transaction, ids: string[]) =>
  rows<Fate & { id: string; status: string; presumed: boolean }>(
    tx,
    `SELECT id, status, presumed,
       ARRAY(SELECT outcome FROM acknowledgements WHERE instruction_id = instructions.id
             AND status || '' IN ('matched', 'repeated') AND outcome IS NOT NULL ORDER BY id) AS heard,
       (SELECT coalesce(json_agg(json_build_object('status', action, 'stands', data ->> 'byHand' IS NOT NULL OR EXISTS (
                 SELECT FROM acknowledgements WHERE id = (data ->> 'acknowledgementId')::bigint
                   AND status = 'matched' AND instruction_id = instructions.id)) ORDER BY id), '[]')
        FROM journal WHERE subject = 'instruction' AND subject_id = instructions.id::text AND action = ANY($2)) AS steps
     FROM instructions WHERE id = ANY($1) AND status = ANY($2) ORDER BY id`,
    [ids, AT_OCC],
  );

/** Answers that contradicted these instructions may now be their own. Gives their keys. */
export async function reopenConflicts(tx: Transaction, ids: string[]): Promise<string[]> {
  const update = `UPDATE acknowledgements SET status = 'unmatched' WHERE instruction_id = ANY($1) AND status = 'conflicting'
                  RETURNING match_key AS key`;
  return (await rows<{ key: string }>(tx, update, [ids])).map(({ key }) => key);
}

/** What was submitted in place of these instructions, which may take effect after all: repairs, theirs too, and corrections. */
export const successorsOf = (tx: Transaction, ids: string[]) =>
  rows<NotUndone>(
    tx,
    `WITH RECURSIVE successor (id, original) AS (
       SELECT unnest(ARRAY[repaired_by, replaced_by, (SELECT repaired_by FROM instructions WHERE id = back.repair_of)]), id
       FROM instructions AS back WHERE id = ANY($1) AND ${IS_LIVE}
       UNION
       SELECT next, original FROM successor JOIN instructions USING (id), unnest(ARRAY[repaired_by, replaced_by]) AS next
       WHERE id <> original)
     SELECT 'instruction' AS subject, id::text AS "subjectId", member, business_date AS "businessDate",
       format('Instruction %s takes the place of instruction %s, on the word of a file that was withdrawn, so OCC may get both.',
              id, original) AS message
     FROM successor JOIN instructions USING (id) WHERE id <> original AND ${IS_LIVE} ORDER BY id`,
    [ids],
  );

/** The batches of these instructions that count as sent for an answer, and have none left. */
export const batchesConfirmedBy = (tx: Transaction, ids: string[]) =>
  rows<NotUndone>(
    tx,
    `SELECT 'batch' AS subject, id::text AS "subjectId", member, business_date AS "businessDate",
       format('Batch %s counts as sent only on the word of a file that was withdrawn. OCC may not have it.', id) AS message
     FROM batches WHERE id IN (SELECT batch_id FROM instructions WHERE id = ANY($1)) AND status = 'sent'
       AND EXISTS (SELECT FROM journal WHERE subject = 'batch' AND subject_id = batches.id::text
                   AND reason LIKE '%answered one of its instructions.')
       AND NOT EXISTS (SELECT FROM instructions JOIN acknowledgements AS answer ON instruction_id = instructions.id
                       WHERE batch_id = batches.id AND answer.status IN ('matched', 'repeated'))
     ORDER BY id`,
    [ids],
  );
