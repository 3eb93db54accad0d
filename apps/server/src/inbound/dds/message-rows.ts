import { copyLine, copyRows, rows, type Transaction } from '../../platform/database/sql.js';
import { ROW_COLUMNS, type Rows } from './rows.js';
import { type Decision, type Version, Versions } from './versions.js';

/** One index look-up a message. Left to itself, the planner would scan a table that has grown since its statistics. */
export async function storedVersions(tx: Transaction, { headings }: Rows): Promise<Versions> {
  const wanted = headings.flatMap(({ identity, former }) => (former ? [identity, former.identity] : (identity ?? [])));
  const stored = await rows<Version & { identity: string }>(
    tx,
    `SELECT stored.* FROM json_array_elements_text($1) AS wanted (identity), LATERAL (
       SELECT id, type, identity, file_id AS "fileId", version, status, digest, members,
         (SELECT member_limit FROM dds_files WHERE id = file_id) AS "memberLimit"
       FROM dds_messages WHERE identity = wanted.identity COLLATE "C" OFFSET 0) AS stored`,
    [JSON.stringify([...new Set(wanted)])],
  );
  return new Versions(stored);
}

export async function writeDecisions(
  tx: Transaction,
  { bytes }: Rows,
  decisions: Decision[],
  entry?: string,
): Promise<void> {
  await writeRetyped(tx, decisions);
  const starts = new Map<string, Buffer>();
  const startOf = ({ fileId, version, status }: Version): Buffer => {
    const key = status + version;
    const start = starts.get(key) ?? Buffer.from(copyLine([fileId, entry, version, status]).replace(/\n$/, '\t'));
    starts.set(key, start);
    return start;
  };
  const pieces = decisions.flatMap(({ added, heading }, index) =>
    added ? [startOf(added), bytes.subarray(decisions[index - 1]?.heading.end ?? 0, heading.end)] : [],
  );
  if (!pieces.length) return;
  await copyRows(tx, `dds_messages (file_id, entry, version, status, ${ROW_COLUMNS})`, [Buffer.concat(pieces)]);

  const replaced = decisions.flatMap((decision) => decision.replaced.flatMap(({ id }) => id ?? []));
  if (replaced.length) await tx.query(`UPDATE dds_messages SET status = 'superseded' WHERE id = ANY($1)`, [replaced]);
}

async function writeRetyped(tx: Transaction, decisions: Decision[]): Promise<void> {
  const moved = decisions.flatMap(({ heading: { identity }, retyped = [] }) =>
    retyped.map(({ id, version }) => ({ id, identity, version })),
  );
  if (!moved.length) return;
  await tx.query(
    `UPDATE dds_messages SET status = 'superseded', identity = moved.identity, version = moved.version
     FROM json_to_recordset($1) AS moved (id bigint, identity text, version integer) WHERE dds_messages.id = moved.id`,
    [JSON.stringify(moved)],
  );
}

/** What a limited key hands in counts only for its own members, whoever else it names. */
export async function keepToMembers(tx: Transaction, fileId: string, afterId: string, limit: string[]): Promise<void> {
  await tx.query(
    `UPDATE dds_messages SET members = ARRAY(SELECT member FROM unnest(members) AS member WHERE member = ANY($3) ORDER BY 1)
     WHERE file_id = $1 AND id > $2 AND NOT members <@ $3`,
    [fileId, afterId, limit],
  );
}

/** Clears what an earlier processing of the file set aside, and gives the last id among what it stored. */
export async function makeWayFor(tx: Transaction, fileId: string): Promise<string> {
  await tx.query(`DELETE FROM dds_messages WHERE file_id = $1 AND status = 'set-aside'`, [fileId]);
  const [last] = await rows<{ id: string }>(
    tx,
    'SELECT max(id) AS id FROM (SELECT id FROM dds_messages WHERE file_id = $1 OFFSET 0) AS stored',
    [fileId],
  );
  return last?.id ?? '0';
}

/** Autovacuum would take a minute, and whatever reads a large file's messages starts at once. */
export async function renewStatistics(tx: Transaction): Promise<void> {
  await tx.query('ANALYZE (SKIP_LOCKED) dds_messages');
}
