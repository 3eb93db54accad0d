import { isDeepStrictEqual } from 'node:util';
import type { EntityManager } from 'typeorm';
import type { Fill } from '#libs/cfe';
import { rows, type Transaction } from '../../platform/database/sql.js';

export interface MemberFill {
  fill: Fill;
  member: string | null;
}

/** A fill that is new has no `before`; one that turned out to be of another trade date has no `after`. */
export interface FillChange {
  id: string;
  before?: MemberFill;
  after?: MemberFill;
}

export function storedFills(db: EntityManager, execIds: string[]): Promise<MemberFill[]> {
  return rows<MemberFill>(
    db,
    `SELECT fill, member FROM unnest($1::text[]) AS wanted (id),
     LATERAL (SELECT fill, member FROM fills WHERE exec_id = wanted.id OFFSET 0) AS stored`,
    [execIds],
  );
}

export function changesBetween(stored: MemberFill[], derived: MemberFill[]): FillChange[] {
  const changes = new Map(
    stored.map((before): [string, FillChange] => [before.fill.id, { id: before.fill.id, before }]),
  );
  // Through JSON, as the stored ones came, so that a field left undefined is no difference.
  for (const after of JSON.parse(JSON.stringify(derived)) as MemberFill[]) {
    const { id } = after.fill;
    changes.set(id, { ...changes.get(id), id, after });
  }
  return [...changes.values()].filter(({ before, after }) => !isDeepStrictEqual(before, after));
}

const DERIVED = [
  'member',
  'status',
  'time',
  'account',
  'symbol',
  'mapped_id',
  'cmta',
  'quantity',
  'fill',
  'derived_with',
];

export async function writeChanges(tx: Transaction, changes: FillChange[], derivedWith: string): Promise<void> {
  const gone = changes.filter(({ after }) => !after).map(({ id }) => id);
  if (gone.length) await tx.query('DELETE FROM fills WHERE id = ANY($1)', [gone]);
  await tx.query(
    `INSERT INTO fills SELECT * FROM json_populate_recordset(NULL::fills, $1)
     ON CONFLICT (id) DO UPDATE SET ${DERIVED.map((column) => `${column} = excluded.${column}`).join(', ')}`,
    [JSON.stringify(changes.flatMap(({ after }) => (after ? rowOf(after, derivedWith) : [])))],
  );
}

function rowOf({ fill, member }: MemberFill, derivedWith: string) {
  const { id, status, side, time, account, cmta, quantity } = fill;
  return {
    ...{ id, member, status, side, time, account, cmta, quantity, fill },
    trade_date: fill.tradeDate,
    exec_id: fill.execId,
    symbol: fill.instrument?.symbol ?? fill.product,
    mapped_id: fill.clearingSymbolId ?? fill.symbolId,
    derived_with: derivedWith,
  };
}
