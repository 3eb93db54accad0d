import type { z } from 'zod';
import { type JsonSchema, toJsonSchema } from '../../platform/http/json-schema.js';

const REDACTED = '[redacted]';
const URL_PASSWORD = /(?<=^[a-z][a-z\d+.-]*:\/\/[^:/]*:).*(?=@)/is;

/** The settings without any value that is declared `secret`, however deep it lies, and without a password in a URL. */
export const redactSettings = (schema: z.ZodType, settings: unknown): unknown =>
  redact(settings, [toJsonSchema(schema, 'input')]);

function redact(value: unknown, declared: unknown[]): unknown {
  const schemas = declared.flatMap(alternatives);
  if (value === undefined) return value;
  if (schemas.some(({ secret }) => secret)) return REDACTED;
  if (typeof value === 'string') return value.replace(URL_PASSWORD, REDACTED);
  if (value instanceof URL) return redact(value.href, []);
  if (typeof value !== 'object' || !value) return value;
  const within = (key: string) => schemas.map((it) => it.properties?.[key] ?? it.items ?? it.additionalProperties);
  const entries = Object.entries(value).map(([key, inner]) => [key, redact(inner, within(key))] as const);
  return Array.isArray(value) ? entries.map(([, inner]) => inner) : Object.fromEntries(entries);
}

function alternatives(declared: unknown): JsonSchema[] {
  if (typeof declared !== 'object' || !declared) return [];
  const schema = declared as JsonSchema;
  return [schema, ...[schema.anyOf, schema.oneOf, schema.allOf].flat().flatMap(alternatives)];
}
