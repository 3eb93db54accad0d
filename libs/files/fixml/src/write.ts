import { createRequire } from 'node:module';
import type { XMLBuilder } from 'xmlbuilder2/lib/interfaces.js';
import { quoted } from '#libs/base/findings';
import type { XmlElement } from './element.js';
import { FORBIDDEN_CHARACTER } from './grammar.js';

// Loading xmlbuilder2 takes a tenth of a second, which commands that only read should not pay.
const require = createRequire(import.meta.url);
const xmlbuilder = () => require('xmlbuilder2') as typeof import('xmlbuilder2');

const NEEDS_NO_ESCAPE = /^[ !#-%'-;=?-~]*$/;
const BLANK = '{}';
const MAX_FORMS = 5000;

/** What xmlbuilder2 wrote for each shape of message, cut at its attributes' values. */
const forms = new Map<string, string[]>();

/**
 * An element as one line of XML. Building a DOM for each of a million messages takes over a minute, so a shape of
 * message is built once, as a form, and values that need no escaping are filled into it.
 */
export function writeElement(element: XmlElement): string {
  const values: string[] = [];
  const shape = shapeOf(element, values);
  if (shape === undefined) return built(element, escaped);
  let form = forms.get(shape);
  if (!form) {
    if (forms.size === MAX_FORMS) forms.clear();
    forms.set(shape, (form = built(element, () => BLANK).split(BLANK)));
  }
  // Joined rather than added up: the result is one flat string, cheap to keep.
  return form.map((part, index) => part + (values[index] ?? '')).join('');
}

/** The start tag alone, for a `FIXML` or `Batch` whose messages are written one at a time. */
export function writeStartTag(name: string, attributes: Record<string, string>): string {
  return built({ name, attributes, children: [] }, escaped).replace(/\/>$/, '>');
}

/** Names the element's shape and gathers its values; undefined if it has text or needs escaping. */
function shapeOf({ name, attributes, children, text }: XmlElement, values: string[]): string | undefined {
  if (text) return undefined;
  let shape = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value === undefined || key === 'xmlns' || !NEEDS_NO_ESCAPE.test(value)) return undefined;
    shape += ` ${key}`;
    values.push(value);
  }
  for (const child of children) {
    const inner = shapeOf(child, values);
    if (inner === undefined) return undefined;
    shape += inner;
  }
  return `${shape}>`;
}

function built(root: XmlElement, spell: (value: string) => string): string {
  const add = (parent: XMLBuilder, { name, attributes, children, text }: XmlElement): XMLBuilder => {
    const node = parent.ele(name);
    for (const [key, value] of Object.entries(attributes)) if (value !== undefined) node.att(key, spell(value));
    if (text) node.txt(spell(text));
    for (const child of children) add(node, child);
    return parent;
  };
  return add(xmlbuilder().fragment(), root).toString();
}

/** xmlbuilder2 leaves alone any "&" that looks like a reference, and a line feed in text, so these are done first. */
function escaped(value: string): string {
  if (FORBIDDEN_CHARACTER.test(value) || /\p{Surrogate}/u.test(value))
    throw new RangeError(`XML cannot hold ${quoted(value)}.`);
  return value.replaceAll('&', '&amp;').replace(/[\n\x85\u2028\u2029]/g, (end) => `&#${end.charCodeAt(0)};`);
}
