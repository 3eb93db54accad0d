import type { Schemas } from '../../api/types.js';
import type { InstructionType } from '../types.js';

export type Field = InstructionType['fields'][number];

/** What is typed in each field, by its path. It stays text: the server reads it, as it reads a table's cell. */
export type Draft = Record<string, string>;

export const typedOf = ({ type, fields }: InstructionType, draft: Draft): Schemas['TypedInstruction'] => ({
  type,
  fields: Object.fromEntries(fields.map(({ path }) => [path, draft[path] ?? ''])),
});

export function draftOf(given: object, within = ''): Draft {
  const entries = Object.entries(given).flatMap(([key, value]: [string, string | number | boolean | object]) =>
    typeof value === 'object' ? Object.entries(draftOf(value, `${key}.`)) : [[within + key, String(value)] as const],
  );
  return Object.fromEntries(entries);
}

/** A field with one possible value, or a default, starts with it. */
export const emptyDraft = ({ fields }: InstructionType): Draft =>
  Object.fromEntries(
    fields.map(({ path, required, choices, default: preset = '' }) => [
      path,
      required && choices?.length === 1 ? choices.join() : preset,
    ]),
  );

/** The declared groups in order, then the fields that are in none. */
export function sectionsOf({ fields, groups }: InstructionType): { title: string; fields: Field[] }[] {
  const grouped = Object.entries(groups).map(([key, title]) => ({
    title,
    fields: fields.filter(({ path }) => path.startsWith(`${key}.`)),
  }));
  return [...grouped, { title: 'Details', fields: fields.filter(({ path }) => !path.includes('.')) }];
}
