import { isObject } from '#libs/base/collections';
import { quoted } from '#libs/base/findings';
import { instrumentInWords } from '../blocks/instrument.js';
import { Check, type Checked, type Notation } from '../check/check.js';
import { requireField } from '../check/missing.js';
import { checkValue } from '../check/values.js';
import { clipped, didYouMean, oneOf, shown } from '../check/wording.js';
import { findings } from '../codes.js';
import type { CheckOptions } from '../declare/declaration.js';
import { keysOf, valueAt, type JsonObject } from '../declare/paths.js';
import { MAX_UNKNOWN_FIELDS } from '../limits.js';
import { readOptionSymbol } from '../option-symbol.js';
import { parseOsi } from '../osi.js';
import { declarationOf, DECLARATIONS, INSTRUCTION_TYPES, isInstructionType, perType } from '../types/index.js';
import type { AnyDeclaration } from '../types/index.js';

/** The keys that a type has: under '' at the top, and under each group's key. */
const KEYS = perType(({ fields }) => {
  const keys = new Map([['', new Set(['type'])]]);
  for (const { path } of fields) {
    const [key, inner] = keysOf(path);
    keys.get('')?.add(key);
    if (inner) keys.set(key, (keys.get(key) ?? new Set<string>()).add(inner));
  }
  return keys;
});

const PATHS_OF_ANY_TYPE = new Set(
  DECLARATIONS.flatMap(({ fields, groups }) => [...fields.map(({ path }) => path), ...Object.keys(groups)]),
);

/** Checks an instruction given as JSON has it, and gives its canonical form with all its findings. */
export function checkInstruction(value: unknown, options: CheckOptions = {}): Checked {
  if (!isObject(value)) {
    const message = `${shown(value)} is not an instruction. Give an object with a "type".`;
    return { findings: [findings.error('not-an-instruction', '', message)] };
  }
  if (!isInstructionType(value.type)) return { findings: [unknownType(value.type)] };

  const declaration = declarationOf[value.type];
  const check = new Check(options);
  checkKeys(declaration, value, check);
  const { groups, unreadable } = readGroups(declaration, value, check);
  const checked = check.run(declaration, jsonNotation(groups));
  // A finding on a group, or on a part of an OSI symbol, names what the user wrote, and does so once.
  if (unreadable.length)
    checked.findings = checked.findings.filter(({ path }) => !unreadable.some((key) => path.startsWith(`${key}.`)));
  if (typeof value.instrument === 'string')
    for (const finding of checked.findings) if (finding.path.startsWith('instrument.')) finding.path = 'instrument';
  return checked;
}

function unknownType(type: unknown) {
  const all = `Give ${oneOf(INSTRUCTION_TYPES)}.`;
  if (type == null) return findings.error('missing-field', 'type', `The type is missing. ${all}`);
  const fix = typeof type === 'string' ? didYouMean(type, INSTRUCTION_TYPES, all) : all;
  return findings.error('unknown-type', 'type', `Type ${shown(type)} is not known. ${fix}`);
}

function checkKeys({ type }: AnyDeclaration, instruction: JsonObject, check: Check): void {
  for (const [group, known] of KEYS[type]) {
    const object = group ? instruction[group] : instruction;
    if (!isObject(object)) continue;
    for (const key of Object.keys(object)) {
      if (known.has(key) || object[key] === undefined || check.findings.length >= MAX_UNKNOWN_FIELDS) continue;
      const path = (group && `${group}.`) + clipped(key);
      // Systems that keep every type in one record write null for the fields of the others.
      if (object[key] === null && PATHS_OF_ANY_TYPE.has(path)) continue;
      const fix = didYouMean(key, known, `Remove it, or use ${oneOf([...known])}.`);
      check.error('unknown-field', path, `Type ${type} has no field ${quoted(path)}. ${fix}`);
    }
  }
}

/** Expands an OSI symbol, and reports each group that is not an object. */
function readGroups(declaration: AnyDeclaration, instruction: JsonObject, check: Check) {
  let groups = instruction;
  const unreadable: string[] = [];
  for (const [key, label] of Object.entries(declaration.groups)) {
    const group = instruction[key];
    if (isObject(group)) continue;
    const symbol = key === 'instrument' && typeof group === 'string' ? readSymbol(group, check) : undefined;
    if (symbol && 'instrument' in symbol) {
      groups = { ...instruction, ...symbol };
      continue;
    }
    unreadable.push(key);
    if (symbol) {
      check.error('invalid-value', key, `${label} ${shown(group)} ${symbol.refused}`);
      continue;
    }
    const osi = key === 'instrument' ? ', or an OSI symbol such as "XYZ   300118C00042500"' : '';
    const fix = `Give an object with ${[...(KEYS[declaration.type].get(key) ?? [])].join(', ')}${osi}.`;
    if (group == null) check.error('missing-field', key, `${label} is missing. ${fix}`);
    else check.error('invalid-value', key, `${label} ${shown(group)} cannot be read. ${fix}`);
  }
  return { groups, unreadable };
}

/** A program should write OSI, so a broker's form is read with a warning. */
function readSymbol(written: string, check: Check) {
  const instrument = parseOsi(written);
  if (instrument) return { instrument };
  const symbol = readOptionSymbol(written);
  if (symbol && 'instrument' in symbol) {
    const message = `${quoted(written)} is read as ${instrumentInWords(symbol.instrument)}. Write its OSI symbol.`;
    check.warning('mended', 'instrument', message);
  }
  return symbol;
}

const jsonNotation = (instruction: JsonObject): Notation => ({
  written: ({ path }) => valueAt(instruction, path),
  read: checkValue,
  absent: (field, checking) =>
    field.required
      ? requireField(field, checking, field.kind === 'choice' ? oneOf(field.choices.map(quoted)) : undefined)
      : field.default,
});
