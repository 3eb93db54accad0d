import { pipeline } from 'node:stream/promises';
import type { PoolClient } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import type { EntityManager, QueryRunner } from 'typeorm';
import { chunked } from '#libs/base/collections';
import { errorCode } from '../process/error-code.js';

/** A manager inside `DataSource.transaction`. */
export type Transaction = EntityManager;

/** The rows of any statement. TypeORM's own `query` answers UPDATE and DELETE in another shape. */
export async function rows<Row>(db: EntityManager, statement: string, parameters: unknown[] = []): Promise<Row[]> {
  const runner = db.queryRunner ?? db.dataSource.createQueryRunner();
  try {
    return (await runner.query(statement, parameters, true)).records as Row[];
  } finally {
    if (!db.queryRunner) await runner.release();
  }
}

/** The rows of a statement whose `$1` is `keys` as JSON, asked a slice at a time. */
export async function lookUp<Row>(db: EntityManager, statement: string, keys: object[]): Promise<Row[]> {
  const slices: Row[][] = [];
  for (const slice of chunked(keys)) slices.push(await rows<Row>(db, statement, [JSON.stringify(slice)]));
  return slices.flat();
}

const KEYS = '(SELECT DISTINCT hashtextextended(unnest($1::text[]), 0) ORDER BY 1) AS keys (key)';

/** Waits for the named locks, which the transaction then holds. Taken in one order, so that they cannot deadlock. */
export async function lock(tx: Transaction, ...names: string[]): Promise<void> {
  await tx.query(`SELECT pg_advisory_xact_lock(key) FROM ${KEYS}`, [names]);
}

/** The same for locks that many may hold at once, and that keep out whoever asks for them with `lock`. */
export async function lockShared(tx: Transaction, names: string[]): Promise<void> {
  await tx.query(`SELECT pg_advisory_xact_lock_shared(key) FROM ${KEYS}`, [names]);
}

/** Takes those that are free, and gives the names of the rest. */
export async function tryLockShared(tx: Transaction, names: string[]): Promise<string[]> {
  const select =
    'SELECT name FROM unnest($1::text[]) AS name WHERE NOT pg_try_advisory_xact_lock_shared(hashtextextended(name, 0))';
  return (await rows<{ name: string }>(tx, select, [names])).map(({ name }) => name);
}

export async function tryLock(tx: Transaction, name: string): Promise<boolean> {
  const [row] = await rows<{ taken: boolean }>(
    tx,
    'SELECT pg_try_advisory_xact_lock(hashtextextended($1, 0)) AS taken',
    [name],
  );
  return row?.taken === true;
}

/** Ids for rows about to be copied in, in ascending order. */
export async function nextIds(tx: Transaction, table: string, count: number): Promise<string[]> {
  const [row] = await rows<{ ids: string[] }>(
    tx,
    `SELECT ARRAY(SELECT nextval(name) FROM (SELECT pg_get_serial_sequence($1, 'id')::regclass) AS sequence (name), generate_series(1, $2)) AS ids`,
    [table, count],
  );
  return row?.ids ?? [];
}

export type Cell = string | number | boolean | null | undefined;

const SPECIAL = /[\\\t\n\r]/;

function copyCell(cell: Cell): string {
  if (typeof cell !== 'string') return cell == null ? '\\N' : String(cell);
  if (!SPECIAL.test(cell)) return cell;
  return cell.replaceAll('\\', '\\\\').replaceAll('\t', '\\t').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
}

export const copyLine = (row: Cell[]): string => `${row.map(copyCell).join('\t')}\n`;

/**
 * Bulk insert with COPY. `target` is `table (column, …)`, and a chunk is rows or the bytes of their `copyLine`s.
 * The transaction can run nothing else until it ends.
 */
export async function copyRows(
  tx: Transaction,
  target: string,
  chunks: AsyncIterable<Cell[][] | Buffer> | Iterable<Cell[][] | Buffer>,
): Promise<void> {
  const client = await clientOf(tx);
  await pipeline(
    async function* () {
      for await (const chunk of chunks) {
        if (chunk.length) yield Array.isArray(chunk) ? chunk.map(copyLine).join('') : chunk;
      }
    },
    client.query(copyFrom(`COPY ${target} FROM STDIN`)),
  );
}

export const clientOf = (tx: Transaction) => (tx.queryRunner as QueryRunner).connect() as Promise<PoolClient>;

export { errorCode };

export const isUniqueViolation = (error: unknown): boolean => errorCode(error) === '23505';
