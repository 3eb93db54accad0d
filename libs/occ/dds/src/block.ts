import { quoted, type Finding, type Severity } from '#libs/base/findings';
import { locate, type FixmlMessage, type XmlElement } from '#libs/files/fixml';
import { findings } from './codes.js';
import type { UnknownPart } from './records.js';
import { stepsBelow, withoutLayout } from './unknown.js';
import { date, type Kind } from './values.js';

type Code = keyof typeof findings.meanings;

/**
 * An element being read into a record. It notes what has been read, so that the rest can be kept, and gathers
 * findings rather than throwing, so that all come at once. A record with an error is never used.
 */
export class Block {
  private readonly taken: string[] = [];
  /** By position among the element's children. */
  private readonly opened: (Block | undefined)[] = [];

  private constructor(
    readonly element: XmlElement,
    private readonly message: FixmlMessage,
    readonly findings: Finding[],
    private readonly parent?: Block,
  ) {}

  static of(message: FixmlMessage): Block {
    return new Block(message.element, message, []);
  }

  /** An attribute that the record can do without. One that cannot be read is reported, and stays unknown. */
  optional<Value>(name: string, kind: Kind<Value>, ifUnreadable: Severity = 'warning'): Value | undefined {
    const written = this.element.attributes[name]?.trim();
    if (written === undefined) return undefined;
    const value = written ? kind.read(written) : undefined;
    if (value !== undefined || !written) this.taken.push(name);
    else
      this.report(ifUnreadable, 'dds-unreadable-value', `${name} is ${quoted(written)}, not ${kind.expected}.`, name);
    return value;
  }

  required<Value>(name: string, kind: Kind<Value>): Value {
    const value = this.optional(name, kind, 'error');
    if (value === undefined && !this.has(name) && this.element !== ABSENT)
      this.report('error', 'dds-missing-field', `<${this.element.name}> has no ${name}.`, name);
    return value as Value;
  }

  has(name: string): boolean {
    return Boolean(this.element.attributes[name]?.trim());
  }

  /** The message's own, or else its batch's. */
  businessDate(): string {
    const batchDate = this.has('BizDt') ? undefined : this.message.batch?.element.attributes.BizDt;
    return (batchDate && date.read(batchDate.trim())) || this.required('BizDt', date);
  }

  /** The children of a name; with `key` and `value`, only those so marked. */
  all(name: string, key?: string, value?: string): Block[] {
    const blocks: Block[] = [];
    for (let at = this.find(0, name, key, value); at >= 0; at = this.find(at + 1, name, key, value))
      blocks.push(this.open(at, key));
    return blocks;
  }

  /** A child that may be absent. A second like it stays unknown. */
  first(name: string, key?: string, value?: string): Block | undefined {
    const at = this.find(0, name, key, value);
    return at < 0 ? undefined : this.open(at, key);
  }

  /** A child that may be absent, but of which a second would leave the meaning in doubt. */
  atMostOne(name: string, key?: string, value?: string): Block | undefined {
    const at = this.find(0, name, key, value);
    if (at < 0) return undefined;
    if (this.find(at + 1, name, key, value) >= 0)
      this.report('error', 'dds-repeated-block', `<${this.element.name}> has more than one ${tag(name, key, value)}.`);
    return this.open(at, key);
  }

  /** A child that must be there, once. */
  only(name: string, key?: string, value?: string): Block {
    const block = this.atMostOne(name, key, value);
    if (!block && this.element !== ABSENT)
      this.report('error', 'dds-missing-field', `<${this.element.name}> has no ${tag(name, key, value)}.`);
    return block ?? new Block(ABSENT, this.message, this.findings, this);
  }

  report(severity: Severity, code: Code, fault: string, attribute?: string): void {
    if (this.findings.length >= MAX_WARNINGS && severity === 'warning') return;
    const path = this.path() + (attribute ? `@${attribute}` : '');
    const place = locate(this.message, this.element, attribute);
    this.findings.push(findings[severity](code, path.replace(/\/$/, '') || this.element.name, fault, place));
  }

  /** Everything not read, here and below. */
  unknown(parts: UnknownPart[] = []): UnknownPart[] {
    const { attributes, children, text } = this.element;
    let unread: string[] | undefined;
    for (const name in attributes) if (!this.taken.includes(name)) (unread ??= []).push(name);
    for (const name of unread?.sort() ?? []) parts.push({ path: `${this.path()}@${name}`, value: attributes[name] });
    if (text) parts.push({ path: `${this.path()}text()`, value: text.trim() });
    children.forEach((child, at) => {
      const block = this.opened[at];
      if (block) block.unknown(parts);
      else parts.push({ path: this.path() + child.name, element: withoutLayout(child) });
    });
    return parts;
  }

  private find(from: number, name: string, key?: string, value?: string): number {
    const { children } = this.element;
    for (let at = from; at < children.length; at++) {
      const child = children[at];
      if (child?.name === name && (!key || child.attributes[key]?.trim() === value)) return at;
    }
    return -1;
  }

  private open(at: number, key?: string): Block {
    const child = this.element.children[at] as XmlElement;
    const block = (this.opened[at] ??= new Block(child, this.message, this.findings, this));
    if (key) block.taken.push(key);
    return block;
  }

  /** From the message down, with a closing slash; empty for the message itself. */
  private path(): string {
    return this.parent ? `${this.parent.path()}${stepsBelow(this.parent.element).get(this.element)}/` : '';
  }
}

const MAX_WARNINGS = 50;

/** Stands for a block already reported missing, whose fields need no findings of their own. */
const ABSENT: XmlElement = { name: '', attributes: {}, children: [] };

const tag = (name: string, key?: string, value?: string) => (key ? `<${name} ${key}="${value}">` : `<${name}>`);
