import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { decodeWhole } from '#libs/files/text';
import { date, memberNumber } from '#simulator/clearing/places';
import { setupSchema } from '#simulator/setup';
import { FAULT_KINDS } from '#simulator/stock-loan/index';
import { switchesSchema } from '#simulator/switches';
import { UsageError } from '../exit.js';

const numeral = z
  .string()
  .regex(/^(\d+|\d*\.\d+)$/, 'Write a number')
  .transform(Number);
const count = numeral.pipe(z.int());
const range = z
  .string()
  .regex(/^\d+(-\d+)?$/, 'Write a number, or a range such as 0-500')
  .transform((text) => (text.includes('-') ? text.split('-').map(Number) : Number(text)));

const flagsSchema = z.looseObject({
  folder: z.string(),
  host: z.string(),
  port: count.pipe(z.number().max(65_535)),
  authorizedKeys: z.string().optional(),
  setup: z.string().optional(),
  member: memberNumber,
  giveUps: count,
  stockLoanDays: count,
  firstDay: date.optional(),
  positions: count.optional(),
  trades: count.optional(),
  // A break in the firm's own books would show in no file.
  break: z.array(z.enum(FAULT_KINDS).exclude(['books'])).default([]),
  // The switches are only turned from text here. Their own schema has the limits.
  openingPosition: range.optional(),
  ...Object.fromEntries(
    [
      'seed',
      'contraRefuses',
      'contraDelayMs',
      'delayMs',
      'drop',
      'repeat',
      'loseCloseReplies',
      'statSkewSeconds',
      'lockAfter',
    ].map((name) => [name, numeral.optional()]),
  ),
});

export type Flags = Awaited<ReturnType<typeof readFlags>>;

export async function readFlags(given: unknown) {
  const flagName = ([name]: PropertyKey[]) => `--${String(name).replace(/[A-Z]/g, (c) => `-${c.toLowerCase()}`)}`;
  const flags = checked(flagsSchema, given, flagName);
  const keys = flags.authorizedKeys ? (await readText(flags.authorizedKeys)).split(/\r\n?|\n/) : [];
  return {
    ...flags,
    switches: checked(switchesSchema.strip(), flags, flagName),
    authorizedKeys: keys.map((line) => line.trim()).filter((line) => line && !line.startsWith('#')),
    setup: flags.setup ? await readSetup(flags.setup) : undefined,
  };
}

async function readSetup(file: string) {
  const text = await readText(file);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new UsageError(`${file} is not JSON: ${(error as Error).message}`);
  }
  return checked(setupSchema, json, (path) => `${file} ${z.core.toDotPath(path)}`.trim());
}

async function readText(file: string): Promise<string> {
  try {
    return await decodeWhole([await readFile(file)]);
  } catch (error) {
    throw new UsageError(`cannot read ${file}: ${(error as Error).message}`);
  }
}

function checked<T>(schema: z.ZodType<T>, value: unknown, place: (path: PropertyKey[]) => string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new UsageError(result.error.issues.map(({ path, message }) => `${place(path)}: ${message}`).join('\n'));
}
