import type { JsonSchema } from '#server/platform/http/json-schema';

type Schema = JsonSchema | boolean | undefined;

export interface Comparison {
  /** An input must still take all that it took. An output must still give all that it gave, and nothing of another type. */
  direction: 'input' | 'output';
  before: Record<string, JsonSchema>;
  after: Record<string, JsonSchema>;
}

/** A schema as alternatives of one type each, with references followed. */
function alternatives(schema: Schema, components: Record<string, JsonSchema>): JsonSchema[] {
  if (typeof schema !== 'object') return [{}];
  if (schema.$ref) return alternatives(components[schema.$ref.split('/').at(-1) ?? ''], components);
  const options = schema.anyOf ?? schema.oneOf;
  if (options && !schema.properties) return options.flatMap((option) => alternatives(option, components));
  return [schema.type].flat().map((type) => ({ ...schema, type }));
}

/** Instructions and records are told apart by their `type`. */
const tagOf = ({ properties }: JsonSchema) => JSON.stringify(properties?.type);

/** Why a program written against `before` could fail against `after`. */
export function schemaChanges(before: Schema, after: Schema, how: Comparison, path: string, depth = 0): string[] {
  // Only a schema that holds itself goes this deep.
  if (depth > 8) return [];
  const [olds, news] = [alternatives(before, how.before), alternatives(after, how.after)];
  const lost = olds.flatMap((old) => {
    const alike = news.filter(({ type }) => type === old.type || !type);
    const tagged = alike.filter((now) => tagOf(now) === tagOf(old));
    const attempts = (tagged.length ? tagged : alike).map((now) => changesWithin(old, now, how, path, depth));
    if (!attempts.length)
      return how.direction === 'output' && (old.type === 'null' || !old.type)
        ? []
        : [`${path} is no longer ${String(old.type)}`];
    return attempts.reduce((fewest, attempt) => (attempt.length < fewest.length ? attempt : fewest));
  });
  const strangers =
    how.direction === 'output' ? news.filter((now) => !olds.some(({ type }) => !type || type === now.type)) : [];
  return [...lost, ...strangers.map(({ type }) => `${path} may now be ${String(type ?? 'anything')}`)];
}

function changesWithin(before: JsonSchema, after: JsonSchema, how: Comparison, path: string, depth: number): string[] {
  const valuesOf = (schema: JsonSchema) => schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  const droppedValues = valuesOf(before)?.filter((value) => valuesOf(after)?.includes(value) === false) ?? [];
  const [wasRequired, isRequired] = [before.required ?? [], after.required ?? []];
  return [
    ...droppedValues.map((value) => `${path} no longer has the value ${JSON.stringify(value)}`),
    ...(how.direction === 'input'
      ? [
          ...isRequired.filter((key) => !wasRequired.includes(key)).map((key) => `${path}.${key} is now required`),
          ...tightened(before, after, path),
        ]
      : wasRequired
          .filter((key) => after.properties?.[key] && !isRequired.includes(key))
          .map((key) => `${path}.${key} may now be absent`)),
    ...Object.entries(before.properties ?? {}).flatMap(([key, property]) =>
      after.properties?.[key]
        ? schemaChanges(property, after.properties[key], how, `${path}.${key}`, depth + 1)
        : [`${path}.${key} is gone`],
    ),
    ...(before.items ? schemaChanges(before.items as Schema, after.items as Schema, how, `${path}[]`, depth + 1) : []),
  ];
}

function tightened(before: JsonSchema, after: JsonSchema, path: string): string[] {
  const changed = [
    ...(['maximum', 'maxLength', 'maxItems'] as const).filter(
      (bound) => (after[bound] ?? Infinity) < (before[bound] ?? Infinity),
    ),
    ...(['minimum', 'minLength', 'minItems'] as const).filter(
      (bound) => (after[bound] ?? -Infinity) > (before[bound] ?? -Infinity),
    ),
    ...(['pattern', 'enum'] as const).filter((rule) => after[rule] && !before[rule]),
    ...(before.default !== undefined && JSON.stringify(before.default) !== JSON.stringify(after.default)
      ? ['default']
      : []),
  ];
  return changed.map((keyword) => `${path} has a stricter or other ${keyword}`);
}
