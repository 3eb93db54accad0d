import { isObject } from '#libs/base/collections';

/** RFC 7396: objects merge, null removes a field, and anything else replaces it. */
export function mergePatch(target: unknown, patch: unknown): unknown {
  if (!isObject(patch)) return patch;
  const fields = new Map<string, unknown>(isObject(target) ? Object.entries(target) : []);
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) fields.delete(name);
    else fields.set(name, isObject(fields.get(name)) ? mergePatch(fields.get(name), value) : value);
  }
  return Object.fromEntries(fields);
}
