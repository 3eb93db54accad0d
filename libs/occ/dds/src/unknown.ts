import { compareText } from '#libs/base/collections';
import type { XmlElement } from '#libs/files/fixml';

const steps = new WeakMap<XmlElement, Map<XmlElement, string>>();

/** Each child's name in a path, numbered where it has namesakes. Remembered, or many children would be quadratic. */
export function stepsBelow(parent: XmlElement): Map<XmlElement, string> {
  const known = steps.get(parent);
  if (known) return known;
  const totals = new Map<string, number>();
  const numbered = parent.children.map((child) => {
    totals.set(child.name, (totals.get(child.name) ?? 0) + 1);
    return [child, totals.get(child.name)] as const;
  });
  const named = new Map(
    numbered.map(([child, n]) => [child, totals.get(child.name) === 1 ? child.name : `${child.name}[${n}]`]),
  );
  steps.set(parent, named);
  return named;
}

/** With attributes in one order, so that the same content always gives the same record. */
export function withoutLayout({ name, attributes, children, text }: XmlElement): XmlElement {
  return {
    name,
    attributes: Object.fromEntries(Object.entries(attributes).sort(([a], [b]) => compareText(a, b))),
    children: children.map(withoutLayout),
    ...(text && { text: text.trim() }),
  };
}
