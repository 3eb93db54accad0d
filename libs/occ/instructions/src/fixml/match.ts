import { quoted, type Severity } from '#libs/base/findings';
import type { XmlElement } from '#libs/files/fixml';
import { ROLE } from '../blocks/account.js';
import { clipped, didYouMean, oneOf } from '../check/wording.js';
import type { Code } from '../codes.js';
import type { AnyDeclaration } from '../types/index.js';
import type { Slot } from './layout.js';
import { bareCode } from './values.js';

/** Something amiss in a message's structure, at an element or one of its attributes. */
export interface Fault {
  severity: Severity;
  code: Code;
  path: string;
  message: string;
  element: XmlElement;
  attribute?: string;
}

/** Misprints in OCC's guide that are too far from the real name for a suggestion to find. */
const MISPRINTS = new Map([
  ['MiscFeeAmt', 'Amt'],
  ['MiscFeeType', 'Typ'],
  ['Alloc', 'AllocAck'],
]);

/** One of OCC's own samples writes `Type` for a fee's `Typ`. */
const spelled = ({ name, attributes }: XmlElement, attribute: string) =>
  name === 'MiscFees' && attribute === 'Typ' && !('Typ' in attributes) && 'Type' in attributes ? 'Type' : attribute;

const keyOf = (element: XmlElement, name: string) => element.attributes[spelled(element, name)];

const isOwnSide = ({ children }: XmlElement) =>
  children.some(({ name, attributes }) => name === 'Pty' && bareCode(attributes.R ?? '') === `${ROLE.executingFirm}`);

function adviceOn(name: string, known: string[]): string {
  const meant = MISPRINTS.get(name);
  if (meant && known.includes(meant)) return `Did you mean "${meant}"?`;
  return didYouMean(name, known, known.length ? `Remove it, or use ${oneOf(known)}.` : 'Remove it.');
}

/** A message's elements, each put in its slot of the layout, and the faults of all that has no slot. */
export class Match {
  readonly elements = new Map<Slot, XmlElement>();
  readonly faults: Fault[] = [];
  /** Whether the contra side came first. */
  readonly swapped: boolean;

  constructor(
    private readonly declaration: AnyDeclaration,
    layout: Slot,
    message: XmlElement,
  ) {
    const [first, second] = message.children.filter(({ name }) => name === 'RptSide');
    const twoSided = second && first && layout.children.filter(({ name }) => name === 'RptSide').length === 2;
    this.swapped = !!twoSided && !isOwnSide(first) && isOwnSide(second);
    const others = this.swapped ? message.children.filter((child) => child !== first) : [];
    this.fill(layout, message, first && this.swapped ? [...others, first] : message.children);
  }

  private fill(slot: Slot, element: XmlElement, children = element.children): void {
    this.elements.set(slot, element);
    this.checkAttributes(slot, element);
    if (element.text)
      this.error(
        'invalid-value',
        slot.path || slot.name,
        `${slot.name} holds the text ${quoted(element.text.trim())}. Remove it.`,
        element,
      );
    for (const child of children) this.fillChild(slot, child);
    for (const { path, required } of slot.children.filter((child) => !this.elements.has(child))) {
      if (required)
        this.error(
          'missing-field',
          path,
          `${slot.name} lacks ${path.slice(slot.path.length, -1)}. It is required.`,
          element,
        );
    }
  }

  private checkAttributes(slot: Slot, element: XmlElement): void {
    const key = slot.key && spelled(element, slot.key.name);
    for (const name in element.attributes) {
      if (name === key || slot.attributes.has(name)) continue;
      const advice = adviceOn(name, [...slot.attributes.keys(), ...(slot.key ? [slot.key.name] : [])]);
      const message = `${slot.name} has no attribute ${quoted(name)} in type ${this.declaration.type}. ${advice}`;
      this.error('unknown-field', `${slot.path}@${clipped(name)}`, message, element, name);
    }
    if (slot.key && key) {
      if (key !== slot.key.name)
        this.mended(`${slot.path}@${key}`, `${key} is read as ${slot.key.name}. Write that.`, element, key);
      this.checkFixed(slot, element, key, slot.key.value);
      if (Object.keys(element.attributes).length === 1 && !slot.required)
        this.mended(slot.path, `This ${slot.name} says nothing and is left out. Fill it in or remove it.`, element);
    }
    for (const [name, attribute] of slot.attributes)
      if ('fixed' in attribute) this.checkFixed(slot, element, name, attribute.fixed);
  }

  private checkFixed(slot: Slot, element: XmlElement, name: string, value: string): void {
    const written = element.attributes[name];
    if (written === value) return;
    const path = `${slot.path}@${name}`;
    const fix = `Type ${this.declaration.type} has ${name}="${value}".`;
    if (written === undefined) this.error('missing-field', path, `${name} is missing. ${fix}`, element);
    else if (bareCode(written) !== value)
      this.error('invalid-value', path, `${name} ${quoted(written)} is not allowed here. ${fix}`, element, name);
    else if (written !== written.trim())
      this.mended(path, `${quoted(written)} is read as "${value}". Remove the padding.`, element, name);
  }

  private fillChild(parent: Slot, child: XmlElement): void {
    const named = parent.children.filter(({ name }) => name === child.name);
    const keyed = named.find(({ key }) => key && bareCode(keyOf(child, key.name) ?? '') === key.value);
    const fitting = keyed ? [keyed] : named.filter(({ key }) => !key);
    const free = fitting.find((slot) => !this.elements.has(slot));
    if (free) return this.fill(free, child);

    const path = parent.path + clipped(child.name);
    const refusal = this.declaration.refused?.find(({ fixml }) => fixml === path);
    if (refusal) return this.error(refusal.code, path, refusal.message, child);
    if (child.name === 'Sub' && !Object.keys(child.attributes).length && !child.children.length && !child.text)
      return this.mended(path, 'An empty Sub is left out. Remove it.', child);
    if (fitting.length) {
      const message = `${parent.name} has one ${child.name} too many. Type ${this.declaration.type} takes ${fitting.length} of this kind.`;
      return this.error('repeated-field', keyed?.path ?? path, message, child);
    }
    if (named[0]?.key) return this.wrongKey(path, child, named[0].key.name, named);
    const advice = adviceOn(child.name, [...new Set(parent.children.map(({ name }) => name))]);
    const message = `${parent.name} has no element ${quoted(child.name)} in type ${this.declaration.type}. ${advice}`;
    this.error('unknown-field', path, message, child);
  }

  private wrongKey(path: string, element: XmlElement, name: string, slots: Slot[]): void {
    const written = keyOf(element, name);
    const fix = `Give ${oneOf(slots.map(({ key }) => `${name}="${key?.value}"`))}.`;
    if (written === undefined)
      this.error('missing-field', `${path}/@${name}`, `${element.name} lacks ${name}. ${fix}`, element);
    else
      this.error(
        'invalid-value',
        `${path}/@${name}`,
        `${name} ${quoted(written)} is not allowed here. ${fix}`,
        element,
        name,
      );
  }

  private error(code: Code, path: string, message: string, element: XmlElement, attribute?: string): void {
    this.faults.push({ severity: 'error', code, path, message, element, attribute });
  }

  private mended(path: string, message: string, element: XmlElement, attribute?: string): void {
    this.faults.push({ severity: 'warning', code: 'mended', path, message, element, attribute });
  }
}
