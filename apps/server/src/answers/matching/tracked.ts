// The queries on instructions, as matching sees them.
import type { EntityManager } from 'typeorm';
import { groupBy } from '#libs/base/collections';
import type { Tracked } from '#libs/occ/reconcile';
import { PLACE } from '../../instructions/batches/records/batch.entity.js';
import { rows } from '../../platform/database/sql.js';

/** How much older than an answer its instruction may be. */
const DAYS_BACK = 30;

type Row = Omit<Tracked, 'delivery' | 'leftAt' | 'disturbed'> & { fixml: string };
type Whereabouts = Pick<Tracked, 'delivery' | 'leftAt'>;

const COLUMNS = `id, instruction, fixml, status, presumed, batch_id AS "batchId", ARRAY[match_key, second_key] AS keys,
  (SELECT coalesce(json_agg(json_build_object(
            'meaning', meaning, 'outcome', outcome, 'report', report, 'time', time, 'cameAt', came_at)), '[]')
   FROM acknowledgements AS heard WHERE instruction_id = found.id AND heard.status || '' IN ('matched', 'repeated')) AS heard`;

/** The instructions under the keys of these answers, in the order in which they were sent. */
export async function trackedFor(
  db: EntityManager,
  answers: { key: string; businessDate: string }[],
): Promise<Tracked[]> {
  const wanted = [...groupBy(answers, ({ key }) => key)].map(([key, alike]) => {
    return { key, date: alike.reduce((date, { businessDate }) => (businessDate < date ? businessDate : date), '9') };
  });
  const under = (column: string) =>
    `SELECT * FROM instructions WHERE ${column} = key AND business_date >= date - ${DAYS_BACK}`;
  const found = await rows<Row>(
    db,
    `SELECT ${COLUMNS} FROM json_to_recordset($1) AS wanted (key bigint, date date),
     LATERAL (${under('match_key')} UNION ALL ${under('second_key')} OFFSET 0) AS found
     ORDER BY (SELECT ${PLACE} FROM batches WHERE batches.id = batch_id), batch_line, id`,
    [JSON.stringify(wanted)],
  );
  return track(db, [...new Map(found.map((row) => [row.id, row])).values()]);
}

export async function trackedById(db: EntityManager, id: string): Promise<Tracked> {
  const found = await rows<Row>(db, `SELECT ${COLUMNS} FROM instructions AS found WHERE id = $1`, [id]);
  return (await track(db, found))[0] as Tracked;
}

async function track(db: EntityManager, found: Row[]): Promise<Tracked[]> {
  const batches = await whereaboutsOf(db, [...new Set(found.flatMap(({ batchId }) => batchId ?? []))]);
  const disturbed = await disturbedAmong(db, found);
  return found.map(({ fixml, ...row }) => {
    const { delivery, leftAt } = batches.get(row.batchId) ?? { delivery: 'unsent', leftAt: 0 };
    // Its batch may have been marked sent since it was read.
    const status = row.status === 'batched' && delivery === 'sent' ? 'sent' : row.status;
    return { ...row, status, delivery, leftAt, disturbed: disturbed.has(fixml) };
  });
}

/**
 * No file is whole before its batch's `renaming` is committed, so no answer to it comes earlier.
 * An answer to a direct upload that was cut short must not confirm the batch: the rest of it never left.
 */
async function whereaboutsOf(db: EntityManager, batchIds: string[]): Promise<Map<string | null, Whereabouts>> {
  const batches = await rows<Whereabouts & { id: string }>(
    db,
    `SELECT id, coalesce(left_at, 0)::float8 AS "leftAt",
            CASE WHEN status = 'sent' THEN 'sent' WHEN upload_stage = 'short' AND temporary_name IS NULL THEN 'unsent'
                 WHEN status IN ('renaming', 'unconfirmed') THEN 'in-doubt'
                 WHEN is_disowned THEN 'disowned' ELSE 'unsent' END AS delivery
     FROM batches, LATERAL (
       SELECT min(id) FILTER (WHERE action = 'renaming') AS left_at, bool_or(action = 'not-sent') AS is_disowned
       FROM journal WHERE subject = 'batch' AND subject_id = batches.id::text) AS history
     WHERE id = ANY($1)`,
    [batchIds],
  );
  return new Map(batches.map((batch) => [batch.id, batch]));
}

/** The messages of the twins that have, between them, an instruction that may add to their position. */
async function disturbedAmong(db: EntityManager, found: Row[]): Promise<Set<string>> {
  const spans = [...groupBy(found, ({ fixml }) => fixml).values()]
    .filter((twins) => twins.length > 1)
    .map((twins) => twins.map(({ id }) => Number(id)).sort((a, b) => a - b))
    .map((ids) => ({ first: ids[0], last: ids.at(-1) }));
  if (!spans.length) return new Set();
  const between = (symbol: string) => `EXISTS (
    SELECT FROM instructions WHERE member = twin.member AND symbol ${symbol} AND id > first AND id < last
      AND type NOT IN ('exercise', 'do-not-exercise', 'expiring-exercise', 'holding') AND fixml <> twin.fixml OFFSET 0)`;
  const disturbed = await rows<{ fixml: string }>(
    db,
    `SELECT fixml FROM json_to_recordset($1) AS span (first bigint, last bigint),
     LATERAL (SELECT member, symbol, fixml FROM instructions WHERE id = first OFFSET 0) AS twin
     WHERE ${between('= twin.symbol')} OR ${between('IS NULL')}`,
    [JSON.stringify(spans)],
  );
  return new Set(disturbed.map(({ fixml }) => fixml));
}
