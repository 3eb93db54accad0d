import { quoted, suggest } from '#libs/base/findings';

/** `"C", "F" or "M"` */
export function oneOf(values: readonly string[]): string {
  return values.length < 2 ? values.join('') : `${values.slice(0, -1).join(', ')} or ${values.at(-1)}`;
}

/** A question to end a message with, or the other advice if nothing known is close. */
export function didYouMean(name: string, known: Iterable<string>, otherwise: string): string {
  const likely = suggest(name, known);
  return likely === undefined ? otherwise : `Did you mean ${quoted(likely)}?`;
}

/** A value of any kind and depth, as a message shows it. */
export function shown(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? '[…]' : '{…}';
  return typeof value === 'string' ? quoted(value) : String(value);
}

/** A name that the user made up, short enough for a finding's path. */
export const clipped = (name: string): string => (name.length > 64 ? `${name.slice(0, 60)}…` : name);
