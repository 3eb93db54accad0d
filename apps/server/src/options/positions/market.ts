import type { EntityManager } from 'typeorm';
import { groupBy } from '#libs/base/collections';
import { type Market, type Product, symbolsPricing } from '#libs/occ/book';
import type { RecordOf } from '#libs/occ/dds';
import { rows } from '../../platform/database/sql.js';
import { closesOn } from '../../prices/closes/closes.js';

/** Enough to reach back past a root's updates to its last whole definition. */
const MOST_UPDATES = 20;

/** The products and closes that value these option roots on the date. */
export async function marketFor(db: EntityManager, date: string, roots: string[]): Promise<Market> {
  const known = await rows<{ record: RecordOf<'product'> }>(
    db,
    `SELECT record FROM unnest($2::text[]) AS root, LATERAL (
       SELECT id, business_date, record FROM dds_messages
       WHERE type = 'product' AND symbol = root COLLATE "C" AND business_date <= $1 AND status || '' = 'current'
         AND record ->> 'kind' IS DISTINCT FROM 'future' ORDER BY business_date DESC, id DESC LIMIT ${MOST_UPDATES}) AS newest
     ORDER BY business_date, id`,
    [date, roots],
  );
  const byRoot = groupBy(
    known.map(({ record }) => record),
    ({ symbol }) => symbol,
  );
  const products = new Map([...byRoot].map(([root, records]) => [root, records.reduce(updated, undefined)]));
  const closes = await closesOn(db, date, [
    ...new Set(roots.flatMap((root) => symbolsPricing(root, products.get(root)))),
  ]);
  return { closeOf: (symbol) => closes.get(symbol), productOf: (root) => products.get(root) };
}

/** What an update does not say stays as it was. */
function updated(before: Product | undefined, record: RecordOf<'product'>): Product | undefined {
  if (record.removed) return undefined;
  if (!record.isUpdate || !before) return record;
  return { ...before, ...record, deliverable: record.deliverable.length ? record.deliverable : before.deliverable };
}
