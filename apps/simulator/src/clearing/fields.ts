import { canonicalDecimal } from '#libs/base/decimal';
import type { XmlElement } from '#libs/files/fixml';

export const ROLE = {
  executing: '1',
  clearing: '4',
  contra: '18',
  clearingOrganization: '21',
  subAccount: '38',
} as const;
export const SIDE = { buy: '1', sell: '2' } as const;

/** Why the clearing house turns a message down. */
export class Rejection extends Error {}

export function element(
  name: string,
  attributes: Record<string, string | undefined>,
  ...children: XmlElement[]
): XmlElement {
  const given = Object.entries(attributes).filter((pair): pair is [string, string] => pair[1] !== undefined);
  return { name, attributes: Object.fromEntries(given), children };
}

export function childrenNamed(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter((each) => each.name === name);
}

export function child(parent: XmlElement, name: string): XmlElement {
  const [only, ...others] = childrenNamed(parent, name);
  if (!only || others.length > 0) throw new Rejection(`${parent.name} must have one ${name}`);
  return only;
}

export function attribute(parent: XmlElement, name: string): string {
  const value = parent.attributes[name];
  if (!value) throw new Rejection(`${parent.name} must have ${name}`);
  return value;
}

export function quantity(parent: XmlElement, name: string, least: 0 | 1 = 1): number {
  const count = Number(attribute(parent, name));
  if (!Number.isInteger(count) || count < least) throw new Rejection(`${name} must be ${least} or more contracts`);
  return count;
}

export function party(parent: XmlElement, role: string): XmlElement | undefined {
  return parent.children.find((each) => each.name === 'Pty' && each.attributes.R === role);
}

export function member(parent: XmlElement, role: string): string {
  const id = party(parent, role)?.attributes.ID;
  if (!id) throw new Rejection(`${parent.name} must name a member with R=${role}`);
  return id.padStart(5, '0');
}

/** Such as `00123 M KTZ`. */
export function accountKey(parent: XmlElement, owner: string): string {
  const parties = childrenNamed(parent, 'Pty');
  const type = parties.flatMap((each) => each.children).find((sub) => sub.attributes.ID)?.attributes.ID;
  if (!type) throw new Rejection(`${parent.name} must give an account type`);
  return `${owner} ${type} ${party(parent, ROLE.subAccount)?.attributes.ID ?? '-'}`;
}

/** Such as `AVP 20270115 OP 30`. */
export function instrumentKey(message: XmlElement): string {
  const instrument = child(message, 'Instrmt');
  const cfi = attribute(instrument, 'CFI');
  const series = cfi.startsWith('F') ? ['F'] : [cfi.slice(0, 2), canonicalDecimal(attribute(instrument, 'StrkPx'))];
  return [attribute(instrument, 'Sym'), attribute(instrument, 'MMY'), ...series].join(' ');
}
