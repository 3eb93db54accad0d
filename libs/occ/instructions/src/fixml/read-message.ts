import { isIsoDate } from '#libs/base/calendar';
import { hasErrors, isError, quoted, type Finding } from '#libs/base/findings';
import { locate, type FixmlMessage } from '#libs/files/fixml';
import { Check, type Checked, type Notation } from '../check/check.js';
import { requireField } from '../check/missing.js';
import { unpadded } from '../check/values.js';
import { findings } from '../codes.js';
import type { Checking, CheckOptions } from '../declare/declaration.js';
import type { FieldDescriptor, Value } from '../declare/field.js';
import { MAX_UNKNOWN_FIELDS } from '../limits.js';
import { perType } from '../types/index.js';
import { identify } from './identify.js';
import { LAYOUTS, type Slot } from './layout.js';
import { Match, type Fault } from './match.js';
import { bareCode, codesInWords, fromFixml } from './values.js';

/** Where a field stands in a message: its attribute, and the slots from its own up to the message. */
interface Home {
  attribute: string;
  slots: [Slot, ...Slot[]];
}

/** A mirror's findings go by this path until they are placed. */
const mirrorPath = (field: FieldDescriptor) => `${field.path} mirrored`;

function homesIn(slot: Slot, above: Slot[] = []): [string, Home][] {
  const slots: Home['slots'] = [slot, ...above];
  const own = [...slot.attributes].flatMap(([attribute, holds]): [string, Home][] =>
    'field' in holds ? [[holds.mirrored ? mirrorPath(holds.field) : holds.field.path, { attribute, slots }]] : [],
  );
  return [...own, ...slot.children.flatMap((child) => homesIn(child, slots))];
}

const HOMES = perType(({ type }) => new Map(homesIn(LAYOUTS[type])));

/** Checks one FIXML message. Its findings name FIXML's elements and attributes, with line and column. */
export function readMessage(message: FixmlMessage, options: CheckOptions = {}): Checked {
  const declaration = identify(message.element);
  if ('severity' in declaration) return { findings: [{ ...declaration, line: message.line, column: message.column }] };

  const { type } = declaration;
  const homes = HOMES[type];
  const match = new Match(declaration, LAYOUTS[type], message.element);
  const batchDate = batchDateOf(message);
  const check = new Check(batchDate ? { ...options, businessDate: batchDate } : options);
  const { instruction } = check.run(declaration, fixmlNotation(match, homes));
  checkAgainstBatch(message.element.attributes.BizDt?.trim(), batchDate, check);
  if (!match.faults.length && !check.findings.length) return { instruction, type, findings: [] };

  const faults = [...worstOf(match.faults), ...check.findings.flatMap((finding) => asFault(finding, match, homes))];
  const placed = faults.map(({ severity, code, path, message: words, element, attribute }) =>
    findings[severity](code, asWritten(path, match), words, locate(message, element, attribute)),
  );
  return instruction && !hasErrors(placed) ? { instruction, type, findings: placed } : { type, findings: placed };
}

function batchDateOf({ batch }: FixmlMessage): string | undefined {
  const date = batch?.element.attributes.BizDt?.trim();
  return date && isIsoDate(date) ? date : undefined;
}

function checkAgainstBatch(own: string | undefined, batchDate: string | undefined, checking: Checking): void {
  if (!own || !batchDate || own === batchDate || !isIsoDate(own)) return;
  const message = `BizDt ${own} is not the batch's ${batchDate}. The message's own stands; make the two agree.`;
  checking.warning('business-date-differs', 'businessDate', message);
}

function fixmlNotation({ elements }: Match, homes: Map<string, Home>): Notation {
  const textAt = (path: string) => {
    const home = homes.get(path);
    return home && elements.get(home.slots[0])?.attributes[home.attribute];
  };
  return {
    written: ({ path }) => textAt(path),
    read(field, text, checking) {
      const value = fromFixml(field, text as string, checking);
      if (field.mirror && value) checkMirror(field, value, textAt(mirrorPath(field)), checking);
      return value;
    },
    absent(field, checking) {
      if (field.required || field.default)
        return requireField(field, checking, 'codes' in field ? codesInWords(field.codes) : undefined);
      if (textAt(field.path) === '')
        checking.warning('mended', field.path, `${field.label} is empty and is left out. Remove it.`);
      return undefined;
    },
  };
}

function checkMirror(field: FieldDescriptor, value: Value, written: string | undefined, checking: Checking): void {
  const expected = field.mirror?.codes[String(value)];
  const fix = `${field.mirror?.rule}: give "${expected}".`;
  const path = mirrorPath(field);
  if (written === undefined) checking.error('missing-field', path, `${field.label} is missing. ${fix}`);
  else if (bareCode(written) === expected) unpadded(written, path, checking);
  else
    checking.error('conflicting-fields', path, `${field.label} ${quoted(written)} does not fit the other side. ${fix}`);
}

/** Errors first where there are too many to list, so that the verdict stays right. */
const worstOf = (faults: Fault[]) =>
  faults.length <= MAX_UNKNOWN_FIELDS
    ? faults
    : [...faults.filter(isError), ...faults.filter((fault) => !isError(fault))].slice(0, MAX_UNKNOWN_FIELDS);

/** Moves a field's finding to its attribute. A missing element has been reported already, and its fields are not. */
function asFault(finding: Finding, { elements }: Match, homes: Map<string, Home>): Fault[] {
  const { attribute, slots } = homes.get(finding.path) as Home;
  if (slots.some((slot) => slot.required && !elements.has(slot))) return [];
  const element = slots.map((slot) => elements.get(slot)).find(Boolean);
  return [{ ...finding, path: `${slots[0].path}@${attribute}`, element, attribute } as Fault];
}

function asWritten(path: string, { swapped }: Match): string {
  const trimmed = path.replace(/\/$/, '');
  return swapped ? trimmed.replace(/^RptSide\[([12])\]/, (_, place) => `RptSide[${3 - Number(place)}]`) : trimmed;
}
