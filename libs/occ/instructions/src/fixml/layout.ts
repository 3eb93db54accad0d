import type { FieldDescriptor } from '../declare/field.js';
import { perType, type AnyDeclaration } from '../types/index.js';

/** An attribute holds a fixed value, a field, or the mirror of a field. */
export type Attribute = { fixed: string } | { field: FieldDescriptor; mirrored: boolean };

/** One element of a message's layout. */
export interface Slot {
  name: string;
  /** From the message down, with a trailing slash: `RptSide[1]/Pty[@R=1]/`. Empty for the message. */
  path: string;
  /** The attribute that tells it from others of its name, as `R` does for `Pty`. */
  key?: { name: string; value: string };
  /** Whether every valid message has it. */
  required: boolean;
  attributes: Map<string, Attribute>;
  children: Slot[];
}

const STEP = /^(\w+)(?:\[@(\w+)=(\w+)\]|\[\d\])?$/;

function childOf(parent: Slot, step: string): Slot {
  const path = `${parent.path}${step}/`;
  const existing = parent.children.find((child) => child.path === path);
  if (existing) return existing;
  const [, name = step, keyName, value] = STEP.exec(step) ?? [];
  const key = keyName && value ? { name: keyName, value } : undefined;
  const child: Slot = { name, path, key, required: false, attributes: new Map(), children: [] };
  // In every layout the customer's account is the last party, though JSON has it with the rest of the account.
  const customer = name === 'Pty' ? parent.children.findIndex((other) => other.path.endsWith('Pty[@R=24]/')) : -1;
  parent.children.splice(customer < 0 ? parent.children.length : customer, 0, child);
  return child;
}

export const isAlwaysWritten = (attribute: Attribute): boolean =>
  'fixed' in attribute || attribute.field.required || attribute.field.default !== undefined;

function place(message: Slot, location: string, attribute: Attribute): void {
  const steps = location.split('/');
  let slot = message;
  for (const step of steps.slice(0, -1)) {
    slot = childOf(slot, step);
    slot.required ||= isAlwaysWritten(attribute);
  }
  const entry: [string, Attribute] = [location.slice(location.lastIndexOf('@') + 1), attribute];
  // What says which message it is reads best at the front.
  slot.attributes = new Map('fixed' in attribute ? [entry, ...slot.attributes] : [...slot.attributes, entry]);
}

function layOut({ message: name, fields, fixed }: AnyDeclaration): Slot {
  const message: Slot = { name, path: '', required: true, attributes: new Map(), children: [] };
  for (const field of fields) {
    if (field.fixml) place(message, field.fixml, { field, mirrored: false });
    if (field.mirror) place(message, field.mirror.fixml, { field, mirrored: true });
  }
  for (const [location, value] of Object.entries(fixed).reverse()) place(message, location, { fixed: value });
  return message;
}

/** Each type's message as a tree, which the reader, the writer and the XSD all follow. */
export const LAYOUTS = perType(layOut);
