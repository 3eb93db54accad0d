import type { z } from 'zod';
import { csvLine, type CsvCell } from '#libs/files/tabular';
import { type JsonSchema, toJsonSchema } from './json-schema.js';
import { LARGEST_PAGE, type Listing, type Page } from './listing.js';

/** A column for each leaf of the item's schema, headed by its JSON path. */
function columnsOf(item: z.ZodType): string[] {
  const root = toJsonSchema(item, 'output');
  const leaves = (schema: JsonSchema | boolean, path: string, within: string[]): string[] => {
    if (typeof schema === 'boolean' || schema.type === 'null') return [];
    if (schema.$ref) {
      const target = root.$defs?.[schema.$ref.replace('#/$defs/', '')];
      return target && !within.includes(schema.$ref) ? leaves(target, path, [...within, schema.$ref]) : [path];
    }
    const options = schema.anyOf ?? schema.oneOf ?? schema.allOf;
    if (options && !schema.properties) return options.flatMap((option) => leaves(option, path, within));
    const properties = Object.entries(schema.properties ?? {});
    if (!properties.length) return [path];
    return properties.flatMap(([key, property]) => leaves(property, path ? `${path}.${key}` : key, within));
  };
  return [...new Set(leaves(root, '', []))];
}

function cellAt(item: unknown, path: string[]): CsvCell {
  const value = path.reduce((parent, key) => (parent as Record<string, unknown> | null | undefined)?.[key], item);
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value) && !value.length) return '';
  return typeof value === 'object' && value ? JSON.stringify(value) : (value as CsvCell);
}

/** The first page is fetched before anything is sent, so that a refusal can still be a problem. */
export async function csvOf(listing: Listing<unknown>, item: z.ZodType): Promise<AsyncIterable<string>> {
  const columns = columnsOf(item);
  const paths = columns.map((column) => column.split('.'));
  const lines = ({ items }: Page<unknown>) =>
    items
      .map((raw) => item.parse(raw))
      .map((view) => csvLine(paths.map((path) => cellAt(view, path))))
      .join('');
  let page = await listing.page(LARGEST_PAGE, listing.query.cursor);
  return (async function* () {
    yield csvLine(columns) + lines(page);
    while (page.nextCursor) {
      page = await listing.page(LARGEST_PAGE, page.nextCursor);
      yield lines(page);
    }
  })();
}
