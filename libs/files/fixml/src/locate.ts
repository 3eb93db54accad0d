import { Cursor } from '#libs/files/text';
import type { PlacedElement, XmlElement } from './element.js';
import { ATTRIBUTE, MARKUP } from './grammar.js';

interface StartTag {
  text: string;
  line: number;
  column: number;
}

// Worked out at a message's first finding, so that a message with many is still read only once more.
const startTags = new WeakMap<PlacedElement, Map<XmlElement, StartTag>>();

/** Where an element of a message begins, or its attribute's name. What is not there takes the place of its parent. */
export function locate(
  message: PlacedElement,
  element: XmlElement,
  attribute?: string,
): { line: number; column: number } {
  if (!startTags.has(message)) startTags.set(message, findStartTags(message));
  const { text, line, column } = startTags.get(message)?.get(element) ?? { ...message, text: '' };
  for (const { index, 1: space = '', 2: name } of attribute ? text.matchAll(ATTRIBUTE) : []) {
    if (name === attribute) return new Cursor(line, column).pass(text.slice(0, index + space.length)).place;
  }
  return { line, column };
}

function findStartTags({ element, raw, line, column }: PlacedElement): Map<XmlElement, StartTag> {
  const elements = inDocumentOrder(element);
  const tags = new Map<XmlElement, StartTag>();
  const cursor = new Cursor(line, column);
  let passed = 0;
  for (const { index, 2: text } of raw.matchAll(MARKUP)) {
    const next = elements[tags.size];
    if (!next || !text || text[1] === '/') continue;
    tags.set(next, { text, ...cursor.pass(raw.slice(passed, index)).place });
    passed = index;
  }
  return tags;
}

const inDocumentOrder = (element: XmlElement): XmlElement[] => [element, ...element.children.flatMap(inDocumentOrder)];
