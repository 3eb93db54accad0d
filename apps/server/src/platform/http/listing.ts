import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { z } from 'zod';
import { errorCode } from '../database/sql.js';
import { findings } from './codes.js';
import { Problem } from './problem.js';

export const LARGEST_PAGE = 1000;

/** Extend it with a list's filters. */
export const ListQuery = z.strictObject({
  limit: z.coerce.number().int().min(1).max(LARGEST_PAGE).default(100),
  cursor: z.string().max(2000).optional().describe('The `nextCursor` of the page before.'),
  format: z.enum(['json', 'csv']).default('json').describe('`csv` exports every match, not one page.'),
});
export type ListQuery = z.output<typeof ListQuery>;

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export class Listing<Item> {
  constructor(
    readonly query: ListQuery,
    readonly page: (limit: number, cursor?: string) => Promise<Page<Item>>,
  ) {}

  /** Reshapes or enriches a page at a time. */
  map<View>(view: (items: Item[]) => View[] | Promise<View[]>): Listing<View> {
    return new Listing(this.query, async (limit, cursor) => {
      const { items, nextCursor } = await this.page(limit, cursor);
      return { items: await view(items), nextCursor };
    });
  }
}

export interface Order<Entity> {
  /** Together they must be unique, never null, and covered by an index. */
  by: (keyof Entity & string)[];
  direction: 'ASC' | 'DESC';
}

/** Pages by key rather than by offset, so that a page costs the same however deep it lies. Newest first by default. */
export function keyset<Entity extends ObjectLiteral>(
  matches: SelectQueryBuilder<Entity>,
  query: ListQuery,
  { by, direction }: Order<Entity> = { by: ['id'], direction: 'DESC' },
): Listing<Entity> {
  const columns = by.map((property) => `${matches.alias}.${property}`);
  return new Listing(query, async (limit, cursor) => {
    const select = matches.clone().limit(limit + 1);
    for (const column of columns) select.addOrderBy(column, direction);
    if (cursor) {
      const after = decodeCursor(cursor, by.length);
      select.andWhere(`(${columns.join(', ')}) ${direction === 'ASC' ? '>' : '<'} (:...after)`, { after });
    }
    const found = await select.getMany().catch(orBadCursor(cursor));
    const last = found.length > limit ? found[limit - 1] : undefined;
    return {
      items: found.slice(0, limit),
      nextCursor: last ? encodeCursor(by.map((property): unknown => last[property])) : null,
    };
  });
}

/** Pages a result that is worked out whole, in a stable order. */
export function inMemory<Item>(items: Item[], query: ListQuery): Listing<Item> {
  return new Listing(query, (limit, cursor) => {
    const start = cursor ? Number(decodeCursor(cursor, 1)[0]) : 0;
    if (!Number.isSafeInteger(start) || start < 0) throw badCursor();
    const end = start + limit;
    return Promise.resolve({
      items: items.slice(start, end),
      nextCursor: end < items.length ? encodeCursor([end]) : null,
    });
  });
}

/** Adds an equality for each filter that is given; an array means any of its values. */
export function filter<Entity extends ObjectLiteral>(
  matches: SelectQueryBuilder<Entity>,
  filters: { [Property in keyof Entity]?: Entity[Property] | Entity[Property][] },
): SelectQueryBuilder<Entity> {
  for (const [property, value] of Object.entries(filters)) {
    if (value === undefined) continue;
    matches.andWhere(`${matches.alias}.${property} IN (:...${property})`, { [property]: [value].flat() });
  }
  return matches;
}

export const encodeCursor = (key: unknown[]): string => Buffer.from(JSON.stringify(key)).toString('base64url');

export function decodeCursor(cursor: string, length: number): (string | number)[] {
  const key = z.array(z.union([z.string(), z.number()])).length(length);
  try {
    return key.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw badCursor();
  }
}

/** For the failure of a page's query. Class 22: a value in the cursor does not fit its column. */
export const orBadCursor =
  (cursor?: string) =>
  (error: unknown): never => {
    throw cursor && errorCode(error).startsWith('22') ? badCursor() : error;
  };

export function badCursor(): Problem {
  const message = 'The cursor is not one that this list gave out. Pass `nextCursor` on unchanged.';
  return new Problem(400, message, [findings.error('bad-request', 'cursor', message)]);
}
