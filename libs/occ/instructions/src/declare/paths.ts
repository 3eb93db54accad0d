import { isObject } from '#libs/base/collections';
import type { Value } from './field.js';

export type JsonObject = Record<string, unknown>;

type Keys = [key: string, inner?: string];

const known = new Map<string, Keys>();

/** The keys of a declared path. Remembered, since fresh substrings make slow property names. */
export function keysOf(path: string): Keys {
  let keys = known.get(path);
  if (!keys) known.set(path, (keys = path.split('.') as Keys));
  return keys;
}

/** The value at a declared path such as `account.member`. */
export function valueAt(instruction: object, path: string): unknown {
  const [key, inner] = keysOf(path);
  const value = (instruction as JsonObject)[key];
  if (inner === undefined) return value;
  return isObject(value) ? value[inner] : undefined;
}

/** Makes the field's group even when there is no value, so that rules can rely on it. */
export function setValue(draft: JsonObject, path: string, value: Value | undefined): void {
  const [key, inner] = keysOf(path);
  const holder = inner === undefined ? draft : ((draft[key] ??= {}) as JsonObject);
  if (value !== undefined) holder[inner ?? key] = value;
}
