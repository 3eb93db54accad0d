import { LISTED_EXCHANGES } from '../blocks/exchanges.js';
import type { FieldDescriptor } from '../declare/field.js';
import { keysOf } from '../declare/paths.js';
import { OSI } from '../osi.js';
import { declarationOf, INSTRUCTION_TYPES, type InstructionType } from '../types/index.js';

export type JsonSchema = Record<string, unknown>;

/** `input` is what may be handed in; `canonical` is what comes back. */
export type SchemaForm = 'input' | 'canonical';

const NO_CONTROLS = '^[^\\u0000-\\u001F\\u007F-\\u009F\\u2028\\u2029\\uFFFE\\uFFFF]*$';

/** One spelling of each number: no leading or trailing zeros. Also a valid pattern in XSD. */
export const decimalPattern = ({ wholeDigits, decimals, signed }: FieldDescriptor & { kind: 'decimal' }): string =>
  `${signed ? '-?' : ''}(0|[1-9][0-9]{0,${wholeDigits - 1}})(\\.[0-9]{0,${decimals - 1}}[1-9])?`;

function canonicalValue(field: FieldDescriptor): JsonSchema {
  switch (field.kind) {
    case 'text':
    case 'remarks':
      return { type: 'string', minLength: 1, maxLength: field.maxLength, pattern: NO_CONTROLS };
    case 'member':
      return { type: 'string', pattern: '^[0-9]{5}$' };
    case 'integer':
      return { type: 'integer', minimum: field.min, maximum: field.max };
    case 'decimal':
      return { type: 'string', pattern: `^${decimalPattern(field)}$` };
    case 'date':
      return { type: 'string', format: 'date' };
    case 'choice':
      return { type: 'string', enum: field.choices };
    case 'boolean':
      return field.codes.false ? { type: 'boolean' } : { type: 'boolean', const: true };
    case 'exchange':
      return { type: 'string', pattern: '^[A-Z0-9]{4}$', examples: field.choices };
  }
}

function inputValue(field: FieldDescriptor): JsonSchema {
  switch (field.kind) {
    case 'member':
      return {
        anyOf: [
          { type: 'string', pattern: '^0*[0-9]{1,5}$' },
          { type: 'integer', minimum: 0, maximum: 99_999 },
        ],
      };
    case 'decimal': {
      const pattern = `^${field.signed ? '-?' : ''}(?=\\.?[0-9])0*[0-9]{0,${field.wholeDigits}}(\\.[0-9]{0,${field.decimals}}0*)?$`;
      const bound = 10 ** field.wholeDigits;
      const number = {
        type: 'number',
        ...(field.signed ? { exclusiveMinimum: -bound } : { minimum: 0 }),
        exclusiveMaximum: bound,
      };
      return { anyOf: [{ type: 'string', pattern }, number] };
    }
    case 'boolean':
      return { type: 'boolean' };
    case 'exchange':
      return { type: 'string', pattern: '^[A-Z0-9]{2,4}$', examples: [...field.choices, ...LISTED_EXCHANGES.keys()] };
    default:
      return canonicalValue(field);
  }
}

/** The business date may be left to the server or to `--business-date`. */
const isRequired = (field: FieldDescriptor, form: SchemaForm) =>
  form === 'input' ? field.required && field.path !== 'businessDate' : field.required || field.default !== undefined;

function fieldSchema(field: FieldDescriptor, form: SchemaForm): JsonSchema {
  const about = { title: field.label, description: field.help };
  if (form === 'canonical') return { ...about, ...canonicalValue(field) };
  const value = inputValue(field);
  if (isRequired(field, form)) return { ...about, ...value };
  const forms = (value.anyOf as JsonSchema[] | undefined) ?? [value];
  return { ...about, anyOf: [...forms, { type: 'null' }], ...(field.default && { default: field.default }) };
}

type Property = [key: string, schema: JsonSchema, required: boolean];

const objectSchema = (properties: Property[]): JsonSchema => ({
  type: 'object',
  properties: Object.fromEntries(properties.map(([key, schema]) => [key, schema])),
  required: properties.filter(([, , required]) => required).map(([key]) => key),
  additionalProperties: false,
});

function groupSchema(fields: FieldDescriptor[], form: SchemaForm): JsonSchema {
  const object = objectSchema(
    fields.map((field) => [keysOf(field.path)[1] as string, fieldSchema(field, form), isRequired(field, form)]),
  );
  const takesOsi = form === 'input' && fields.some(({ path }) => path === 'instrument.strike');
  return takesOsi
    ? { anyOf: [object, { type: 'string', description: 'An OSI symbol.', pattern: OSI.source }] }
    : object;
}

/** One type's schema. It has no `$ref`, so it can stand anywhere in OpenAPI 3.1. Rules across fields are only described. */
export function typeSchema(type: InstructionType, form: SchemaForm): JsonSchema {
  const { title, purpose, fields, groups, rules } = declarationOf[type];
  const properties = new Map<string, Property>([['type', ['type', { type: 'string', const: type }, true]]]);
  for (const field of fields) {
    const [key, inner] = keysOf(field.path);
    const members = fields.filter(({ path }) => keysOf(path)[0] === key);
    const schema = inner ? { title: groups[key], ...groupSchema(members, form) } : fieldSchema(field, form);
    properties.set(key, [key, schema, !!inner || isRequired(field, form)]);
  }
  const description = [purpose, ...rules.map(({ says }) => says)].join(' ');
  return { title, description, ...objectSchema([...properties.values()]) };
}

/** Any instruction, as a JSON Schema document of draft 2020-12. */
export const instructionSchema = (form: SchemaForm): JsonSchema => ({
  $schema: 'https://json-schema.org/draft/2020-12/schema',
  title: 'Clearpost instruction',
  oneOf: INSTRUCTION_TYPES.map((type) => ({ $ref: `#/$defs/${type}` })),
  $defs: Object.fromEntries(INSTRUCTION_TYPES.map((type) => [type, typeSchema(type, form)])),
});
