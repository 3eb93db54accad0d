import type { FieldDescriptor } from '../declare/field.js';
import { decimalPattern } from '../json/schema.js';
import { MAX_BATCH_MESSAGES } from '../limits.js';
import { isAlwaysWritten, LAYOUTS, type Attribute, type Slot } from './layout.js';
import { FIXML_NAMESPACE, FIXML_VERSION } from './write.js';

const unique = <T>(values: T[]) => [...new Set(values)];

/** Lines of XSD. Its names and values are all Clearpost's own, and none needs escaping. */
function xs(name: string, attributes: Record<string, string | number>, ...children: string[][]): string[] {
  const start = `<xs:${name}${Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${value}"`)
    .join('')}`;
  const inner = children.flat().map((line) => `  ${line}`);
  return inner.length ? [`${start}>`, ...inner, `</xs:${name}>`] : [`${start}/>`];
}

const simpleType = (base: string, ...facets: [string, string | number][]) =>
  xs(
    'simpleType',
    {},
    xs('restriction', { base: `xs:${base}` }, ...facets.map(([facet, value]) => xs(facet, { value }))),
  );

const codesType = (codes: string[]) =>
  simpleType(
    'string',
    ...unique(codes)
      .sort()
      .map((code): [string, string] => ['enumeration', code]),
  );

function valueType(field: Exclude<FieldDescriptor, { codes: object }>): string[] {
  switch (field.kind) {
    case 'text':
    case 'remarks':
      return simpleType('string', ['minLength', 1], ['maxLength', field.maxLength]);
    case 'member':
      return simpleType('string', ['pattern', '[0-9]{5}']);
    case 'integer':
      return simpleType('integer', ['minInclusive', field.min], ['maxInclusive', field.max]);
    case 'decimal':
      return simpleType('string', ['pattern', decimalPattern(field)]);
    case 'date':
      return field.compactInFixml
        ? simpleType('string', ['pattern', '[12][0-9]{3}(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])'])
        : DATE;
    case 'exchange':
      return simpleType('string', ['pattern', '[A-Z0-9]{4}']);
  }
}

const DATE = simpleType('date', ['pattern', '[0-9]{4}-[0-9]{2}-[0-9]{2}']);

/** The type of an attribute that holds any of these. */
function attributeType(uses: Attribute[]): string[] {
  const codes: string[] = [];
  const types = new Map<string, string[]>();
  for (const use of uses) {
    if ('fixed' in use) codes.push(use.fixed);
    else if ('codes' in use.field) codes.push(...Object.values(use.field.codes));
    else types.set(valueType(use.field).join(), valueType(use.field));
  }
  const members = [...(codes.length ? [codesType(codes)] : []), ...types.values()];
  return members.length === 1 ? members.flat() : xs('simpleType', {}, xs('union', {}, ...members));
}

const attributesOf = ({ key, attributes }: Slot) =>
  new Map<string, Attribute>(key ? [...attributes, [key.name, { fixed: key.value }]] : attributes);

/** XSD 1.0 gives all elements of one name in one place the same type, so each allows what any of its slots does. */
function complexType(slots: Slot[]): string[] {
  const children = unique(slots.flatMap((slot) => slot.children.map(({ name }) => name))).map((name) => {
    const inEach = slots.map((slot) => slot.children.filter((child) => child.name === name));
    const minOccurs = Math.min(...inEach.map((named) => named.filter(({ required }) => required).length));
    const maxOccurs = Math.max(...inEach.map((named) => named.length));
    return xs('element', { name, minOccurs, maxOccurs }, complexType(inEach.flat()));
  });
  const attributes = unique(slots.flatMap((slot) => [...attributesOf(slot).keys()])).map((name) => {
    const uses = slots.flatMap((slot) => attributesOf(slot).get(name) ?? []);
    const required = uses.length === slots.length && uses.every(isAlwaysWritten);
    return xs('attribute', { name, use: required ? 'required' : 'optional' }, attributeType(uses));
  });
  return xs('complexType', {}, children.length ? xs('sequence', {}, ...children) : [], ...attributes);
}

/** The XSD of the batches that Clearpost writes. */
export function instructionsXsd(): string {
  const layouts = Object.values(LAYOUTS);
  const messages = unique(layouts.map(({ name }) => name)).map((name) =>
    xs('element', { name }, complexType(layouts.filter((layout) => layout.name === name))),
  );
  const count = simpleType('integer', ['minInclusive', 1], ['maxInclusive', MAX_BATCH_MESSAGES]);
  const batch = xs(
    'complexType',
    {},
    xs('choice', { maxOccurs: 'unbounded' }, ...messages),
    xs('attribute', { name: 'BizDt', use: 'required' }, DATE),
    xs('attribute', { name: 'TotMsg', use: 'required' }, count),
  );
  const version = Object.entries(FIXML_VERSION).map(([name, fixed]) =>
    xs('attribute', { name, type: 'xs:string', use: 'required', fixed }),
  );
  const fixml = xs('complexType', {}, xs('sequence', {}, xs('element', { name: 'Batch' }, batch)), ...version);
  const schema = xs(
    'schema',
    {
      'xmlns:xs': 'http://www.w3.org/2001/XMLSchema',
      targetNamespace: FIXML_NAMESPACE,
      elementFormDefault: 'qualified',
    },
    xs('element', { name: 'FIXML' }, fixml),
  );
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...schema, ''].join('\n');
}
