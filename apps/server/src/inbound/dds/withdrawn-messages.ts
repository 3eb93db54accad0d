// What withdrawing a file does to the stored messages.
import { rows, type Transaction } from '../../platform/database/sql.js';
import { isSameLimit } from '../files/audience.js';
import type { Withdrawing } from '../files/file-kinds.service.js';
import type { InboundFile } from '../files/inbound-file.entity.js';
import { readRows } from './read-rows.js';
import type { MessageChange } from './tally.js';

export type MessageGroup = Pick<MessageChange, 'type' | 'businessDate' | 'members'>;
type Counted = MessageGroup & { count: number };

const IS_STORED = `status IN ('current', 'superseded')`;
const BY_GROUP = 'SELECT type, business_date AS "businessDate", members, count(*)::integer';

const total = (groups: Counted[]) => groups.reduce((sum, { count }) => sum + count, 0);

export async function withdrawMessages(tx: Transaction, withdrawing: Withdrawing) {
  const { id } = withdrawing.file;
  const ofFile = `file_id = $1 AND ${IS_STORED}`;
  const held = await rows<Counted>(tx, `${BY_GROUP} FROM dds_messages WHERE ${ofFile} GROUP BY 1, 2, 3`, [id]);
  const again: InboundFile[] = [];
  for (const repeater of repeatersOf(withdrawing, held))
    if (!(await handOver(tx, withdrawing, repeater))) again.push(repeater);
  const gone = await rows<Counted>(
    tx,
    `WITH gone AS (UPDATE dds_messages SET status = 'withdrawn' WHERE ${ofFile} RETURNING type, business_date, members)
     ${BY_GROUP} FROM gone GROUP BY 1, 2, 3`,
    [id],
  );
  const restored = await restoreEarlier(tx, id);
  const undone = {
    messagesWithdrawn: total(gone),
    messagesKept: total(held) - total(gone),
    versionsRestored: total(restored),
  };
  return { groups: [...held, ...restored], again, undone };
}

/** The firm's own first. A message without a date may be in any file. */
function repeatersOf({ repeaters }: Withdrawing, held: MessageGroup[]): InboundFile[] {
  const mayRepeat = ({ businessDates, counts }: InboundFile) =>
    held.some(
      ({ type, businessDate }) =>
        counts.byType[type]?.repeated && (!businessDate || businessDates.includes(businessDate)),
    );
  return repeaters.filter(mayRepeat).sort((a, b) => Number(Boolean(a.memberLimit)) - Number(Boolean(b.memberLimit)));
}

/**
 * A repeat leaves no row, so the other file is read again, and takes over the messages that it has too.
 * False if it has one that would count for other members there: that file must then be stored again.
 */
async function handOver(tx: Transaction, { file, read }: Withdrawing, to: InboundFile): Promise<boolean> {
  const isAlike = isSameLimit(file.memberLimit, to.memberLimit);
  let isWhole = true;
  for await (const { name, source } of read(to)) {
    for await (const { headings } of readRows(source)) {
      const copies = [...headings, ...headings.flatMap(({ former, line }) => (former ? { ...former, line } : []))];
      const left = await rows(
        tx,
        `WITH repeated AS (
           SELECT stored.id, copy.line, $5 OR coalesce(stored.members <@ $6::text[], false) AS fits
           FROM json_to_recordset($1) AS copy (identity text, digest text, line integer), LATERAL (
             SELECT id, file_id, status, digest, members FROM dds_messages WHERE identity = copy.identity COLLATE "C" OFFSET 0) AS stored
           WHERE stored.file_id = $2 AND stored.digest = copy.digest AND ${IS_STORED}),
         moved AS (
           UPDATE dds_messages SET file_id = $3, entry = $4, line = repeated.line
           FROM repeated WHERE dds_messages.id = repeated.id AND fits)
         SELECT FROM repeated WHERE NOT fits LIMIT 1`,
        [JSON.stringify(copies, ['identity', 'digest', 'line']), file.id, to.id, name, isAlike, to.memberLimit],
      );
      if (left.length) isWhole = false;
    }
  }
  return isWhole;
}

/** The latest version that is left becomes current. Copies from keys with no member in common are no rivals. */
function restoreEarlier(tx: Transaction, fileId: string): Promise<Counted[]> {
  return rows(
    tx,
    `WITH remaining AS MATERIALIZED (
       SELECT stored.* FROM (SELECT DISTINCT identity FROM dds_messages WHERE file_id = $1 AND status = 'withdrawn') AS gone,
       LATERAL (SELECT id, identity, file_id, version, status, members,
                       (SELECT member_limit IS NULL FROM dds_files WHERE id = file_id) AS is_firms
                FROM dds_messages WHERE identity = gone.identity AND ${IS_STORED} OFFSET 0) AS stored),
     latest AS (
       SELECT one.id FROM remaining AS one JOIN remaining AS other USING (identity) WHERE one.status = 'superseded'
       GROUP BY 1 HAVING NOT bool_or((one.is_firms OR other.is_firms OR one.members && other.members)
         AND (other.status = 'current' OR (other.file_id, other.version) > (one.file_id, one.version)))),
     restored AS (
       UPDATE dds_messages SET status = 'current' WHERE id = ANY(ARRAY(SELECT id FROM latest))
       RETURNING type, business_date, members)
     ${BY_GROUP} FROM restored GROUP BY 1, 2, 3`,
    [fileId],
  );
}
