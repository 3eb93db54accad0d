import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { checkInstruction, INSTRUCTION_TYPES, readInstructions, TYPE_DESCRIPTORS } from '#libs/occ/instructions';

export const BUSINESS_DATE = '2026-12-21';

/** The example of a type as a user would hand it in, dated `BUSINESS_DATE`, with any changes. */
export function sample(type, changes = {}) {
  const example = JSON.parse(readFileSync(new URL(`../../examples/${type}.json`, import.meta.url), 'utf8'));
  const topDay = type === 'trade-update' && { tradeDate: BUSINESS_DATE };
  return { type, businessDate: BUSINESS_DATE, ...example, ...topDay, ...changes };
}

/** The canonical form of a valid instruction. */
export function canonical(value) {
  const { instruction, findings } = checkInstruction(value);
  if (!instruction) throw new Error(`Not a valid instruction: ${JSON.stringify(findings)}`);
  return instruction;
}

/** Everything that `readInstructions` says of a text or of pieces of bytes. */
export async function readAll(input, options = {}) {
  const all = { verdicts: [], fileFindings: [] };
  for await (const chunk of readInstructions(typeof input === 'string' ? [Buffer.from(input)] : input, options)) {
    all.verdicts.push(...chunk.verdicts);
    all.fileFindings.push(...chunk.fileFindings);
  }
  return all;
}

const AWKWARD = [
  '&',
  '<',
  '>',
  '"',
  "'",
  '\\',
  ' ',
  '&amp;',
  '&#65;',
  'a&b;',
  ']]>',
  '{}',
  '$&',
  '=1',
  'é',
  '€',
  '𝄞',
  '0',
  'A',
];

const awkwardText = (maxLength) =>
  fc
    .array(fc.constantFrom(...AWKWARD), { minLength: 1, maxLength })
    .map((parts) => [...parts.join('')].slice(0, maxLength).join(''));

const digits = (most) => fc.oneof(fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`)), fc.constant('9'.repeat(most)));

const anyDate = fc
  .date({ min: new Date('1999-01-01'), max: new Date('2101-01-01'), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 10));

const VALUES = {
  text: ({ maxLength }) => awkwardText(maxLength).map((text) => text.trim() || 'A'),
  remarks: () => awkwardText(40),
  member: () => digits(5),
  integer: ({ min, max }) => fc.integer({ min, max }),
  decimal: ({ wholeDigits, decimals }) =>
    fc.tuple(digits(wholeDigits), digits(decimals)).map((parts) => parts.join('.')),
  date: () => anyDate,
  choice: ({ choices }) => fc.constantFrom(...choices),
  boolean: () => fc.boolean(),
  exchange: ({ choices }) => fc.constantFrom(...choices),
};

/** Few amounts of full width are under the caps on CMTA fees. */
const CAPPED = { commission: { wholeDigits: 1 }, reportableFee: { wholeDigits: 4, decimals: 4 } };

/** Instructions whose every field is right by itself. Some break a rule across fields. */
export function anyFieldsOf(type) {
  const entries = TYPE_DESCRIPTORS[type].fields.map((field) => {
    const value = VALUES[field.kind]({ ...field, ...CAPPED[field.path] });
    return [field.path, field.required ? value : fc.option(value, { freq: 2 })];
  });
  return fc.record(Object.fromEntries(entries)).map((flat) => {
    const instruction = { type };
    for (const [path, value] of Object.entries(flat)) {
      const [key, inner] = path.split('.');
      instruction[key] = inner ? { ...instruction[key], [inner]: value } : value;
    }
    return instruction;
  });
}

/** Valid instructions of one type in canonical form, with awkward text and extreme decimals. */
export const anyInstructionOf = (type, changes = {}) =>
  anyFieldsOf(type)
    .map((value) => checkInstruction({ ...value, ...changes }).instruction)
    .filter(Boolean);

/** Valid instructions of every type. `changes` pins fields, such as `{ businessDate }`. */
export const anyInstruction = (changes = {}) =>
  fc.oneof(...INSTRUCTION_TYPES.map((type) => anyInstructionOf(type, changes)));
