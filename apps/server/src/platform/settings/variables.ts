import { z } from 'zod';

export interface Variable {
  /** `CLEARPOST_CALENDAR_CUT_OFFS` for the path `calendar.cutOffs`. */
  name: string;
  path: string[];
  schema: z.ZodType;
}

const variableName = (path: string[]): string =>
  ['CLEARPOST', ...path]
    .join('_')
    .replace(/(?<=[a-z])(?=[A-Z])/g, '_')
    .toUpperCase();

export function variablesOf(shape: z.ZodRawShape, parent: string[] = []): Variable[] {
  return Object.entries(shape).flatMap(([key, schema]) => {
    const path = [...parent, key];
    const inner: unknown = schema instanceof z.ZodPrefault ? schema.unwrap() : undefined;
    if (inner instanceof z.ZodObject) return variablesOf(inner.shape, path);
    return [{ name: variableName(path), path, schema: schema as z.ZodType }];
  });
}

/** A variable is text, JSON or a list with commas: whichever its setting takes. */
export function readVariable({ schema }: Variable, text: string): unknown {
  const json = asJson(text);
  const readings = [text, ...json, text.split(',').map((item) => item.trim())];
  return readings.find((reading) => schema.safeParse(reading).success) ?? json[0] ?? text;
}

function asJson(text: string): unknown[] {
  try {
    return [JSON.parse(text)];
  } catch {
    return [];
  }
}
