import { XMLParser } from 'fast-xml-parser';
import type { XmlElement } from './element.js';
import { ATTRIBUTE, localName, MARKUP, REFERENCE, referenced } from './grammar.js';
import { detached, recall, RECURRING_BLOCK, SHORTEST_VIEW } from './recurring.js';

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  // Values stay as written: the parser would trim them, drop leading zeros and leave `&#65;` undecoded.
  trimValues: false,
  parseTagValue: false,
  processEntities: false,
  attributeValueProcessor: () => undefined,
  tagValueProcessor: () => undefined,
  jPath: false,
});

/** An element is `{ [name]: children, ':@': attributes }`. */
interface Node {
  '#text'?: string;
  ':@'?: Record<string, string>;
  [name: string]: Node[] | Record<string, string> | string | undefined;
}

/** What the parser sees in place of a recurring block. No XML can hold it. */
const MARK = '\0';

/** Reads well-formed elements, many at a call, and pairs each with its source. */
export function parseElements<Source extends { raw: string; plain: boolean }>(
  sources: Source[],
): [Source, XmlElement][] {
  const blocks: XmlElement[] = [];
  const abridge = (block: string) => {
    blocks.push(recall(block, parseBlock));
    return MARK;
  };
  const xml = sources.map(({ raw, plain }) => (plain ? raw.replace(RECURRING_BLOCK, abridge) : tamed(raw))).join('');
  const nodes = parser.parse(xml) as Node[];
  blocks.reverse();
  return sources.map((source, index) => {
    const element = toElement(nodes[index] as Node, blocks);
    return [source, source.plain ? element : restored(element)];
  });
}

export const parseElement = (raw: string): XmlElement => restored(parseOne(tamed(raw)));

/** A new side may yet be made of known parties. */
const parseBlock = (raw: string): XmlElement => parseElements([{ raw, plain: true }])[0]![1];

const parseOne = (xml: string) => toElement((parser.parse(xml) as [Node])[0], []);

/** `blocks` are those that the marks stand for, last first. */
function toElement(node: Node, blocks: XmlElement[]): XmlElement {
  let name = '';
  for (name in node) break;
  const attributes = node[':@'] ?? {};
  for (const key in attributes) {
    const value = attributes[key] as string;
    if (value.length >= SHORTEST_VIEW) attributes[key] = detached(value);
  }
  const element: XmlElement = { name, attributes, children: [] };
  let text = '';
  for (const child of node[name] as Node[]) {
    const characters = child['#text'];
    if (characters === undefined) element.children.push(toElement(child, blocks));
    else if (!characters.includes(MARK)) text += characters;
    else for (const mark of characters) if (mark === MARK) element.children.push(blocks.pop() as XmlElement);
  }
  if (text && /[^ \t\n]/.test(text)) element.text = detached(text);
  return element;
}

// The parser throws on names such as `constructor`, renames `toString`, and splits a name at some of its letters.
const disguised = (name: string) => `~${encodeURIComponent(name)}`;
const revealed = (name: string) => decodeURIComponent(name.slice(1));

/** The same element without what the parser misreads: instructions, CDATA, line ends in values, awkward names. */
function tamed(raw: string): string {
  return raw.replace(/\r\n?/g, '\n').replace(MARKUP, (_, cdata?: string, tag?: string) => {
    if (!tag) return cdata?.replaceAll('&', '&amp;').replaceAll('<', '&lt;') ?? '';
    return tag
      .replace(/[^</> \t\n]+/, disguised)
      .replace(ATTRIBUTE, (_all, _space, name: string, value: string) => ` ${disguised(name)}=${value}`)
      .replace(/[\t\n]/g, ' ');
  });
}

function restored({ name, attributes, children, text }: XmlElement): XmlElement {
  const pairs = Object.entries(attributes).map(([key, value]) => [revealed(key), decoded(value)] as const);
  return {
    name: localName(revealed(name)),
    attributes: Object.fromEntries(pairs.filter(([key]) => !/^xmlns(:|$)/.test(key))),
    children: children.map(restored),
    ...(text && { text: decoded(text) }),
  };
}

const REFERENCES = new RegExp(REFERENCE, 'g');
const decoded = (value: string) => value.replace(REFERENCES, (whole, word: string) => referenced(word) ?? whole);
