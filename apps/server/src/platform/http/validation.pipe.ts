import type { ArgumentMetadata, Paramtype, PipeTransform } from '@nestjs/common';
import { z } from 'zod';
import { type Finding, quoted, suggest } from '#libs/base/findings';
import { findings } from './codes.js';
import { invalid, Problem } from './problem.js';

/** Checks each `{ schema }` parameter. A bad path names nothing (404), a bad query is 400, a bad body 422. */
export class ValidationPipe implements PipeTransform {
  transform(value: unknown, { schema, type, data }: ArgumentMetadata): unknown {
    if (!(schema instanceof z.ZodType)) return value;
    const result = schema.safeParse(type === 'body' ? (value ?? {}) : value, { reportInput: true });
    if (result.success) return result.data;
    if (type === 'param') throw new Problem(404, `There is nothing with the ${data} ${quoted(value)}.`);
    const problem = invalid(result.error.issues.slice(0, 100).flatMap((issue) => toFindings(issue, schema, type)));
    throw type === 'body' ? problem : new Problem(400, problem.message, problem.findings);
  }
}

function toFindings(issue: z.core.$ZodIssue, schema: z.ZodType, part: Paramtype): Finding[] {
  // A query has no arrays: an index is a place in a list with commas.
  const path = issue.path.slice(0, part === 'query' ? 1 : undefined).join('.');
  if (issue.code !== 'unrecognized_keys') return [findings.error('bad-request', path, describe(issue, path, part))];
  const known = !path && schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
  const otherwise =
    !path && !known.length ? `This route takes no ${part === 'query' ? 'query string' : 'body'}.` : 'Remove it.';
  return issue.keys.slice(0, 100).map((key) => {
    const meant = suggest(key, known);
    const fix = meant ? `Did you mean "${meant}"?` : otherwise;
    return findings.error('bad-request', [...issue.path, key].join('.'), `${quoted(key)} is not known here. ${fix}`);
  });
}

/** Free text in a body is never quoted, since it may be a password. */
function describe(issue: z.core.$ZodIssue, path: string, part: Paramtype): string {
  const { input } = issue;
  if (issue.code === 'invalid_value') {
    const given = input === undefined ? 'is required' : `${quoted(input)} is not allowed`;
    const choices = issue.values.includes('true') ? 'true or false' : `one of ${issue.values.join(', ')}`;
    return `${path} ${given}. Give ${choices}.`;
  }
  if (issue.code === 'invalid_type' && input === undefined) return `${path} is required.`;
  if (part === 'query' && Array.isArray(input)) return `${path} is given more than once. Give one value.`;
  const value = part === 'query' && typeof input === 'string' ? ` ${quoted(input)}` : '';
  return `${path || 'The body'}${value}: ${issue.message.replace(/^Invalid input: e/, 'E')}.`;
}
