import type { EntityManager } from 'typeorm';
import { rows } from '../database/sql.js';

/** More causes than this from one source, such as a batch or a file, make one exception between them. */
export const LARGEST_FEW = 10;

/**
 * The rows of `select`, but only the first of each crowd that shares the columns in `source`.
 * `crowd` is then how many it stands for, and otherwise null.
 */
export function thinned<Row>(db: EntityManager, select: string, source: string) {
  return rows<Row & { crowd: number | null }>(
    db,
    `SELECT *, CASE WHEN among > ${LARGEST_FEW} THEN among::integer END AS crowd
     FROM (SELECT *, count(*) OVER source AS among, min(id) OVER source AS first FROM (${select}) AS causes
           WINDOW source AS (PARTITION BY ${source})) AS counted
     WHERE among <= ${LARGEST_FEW} OR id = first`,
  );
}
