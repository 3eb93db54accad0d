import { writeElement, writeStartTag, type XmlElement } from '#libs/files/fixml';
import type { Value } from '../declare/field.js';
import { valueAt } from '../declare/paths.js';
import { MAX_BATCH_MESSAGES } from '../limits.js';
import type { Instruction } from '../types/index.js';
import { LAYOUTS, type Attribute, type Slot } from './layout.js';
import { toFixml } from './values.js';

export const FIXML_VERSION = { r: '20030618', s: '20040109', v: '4.4', xr: 'FIA', xv: '1.1' };
export const FIXML_NAMESPACE = 'http://www.fixprotocol.org/FIXML-4-4';

function textOf(attribute: Attribute, instruction: Instruction): string | undefined {
  if ('fixed' in attribute) return attribute.fixed;
  const value = valueAt(instruction, attribute.field.path) as Value | undefined;
  return value === undefined ? undefined : toFixml(attribute.field, value, attribute.mirrored);
}

/** Undefined where the instruction has nothing to put in it. */
function elementOf(slot: Slot, instruction: Instruction): XmlElement | undefined {
  const element: XmlElement = { name: slot.name, attributes: {}, children: [] };
  let filled = false;
  for (const [name, attribute] of slot.attributes) {
    const text = textOf(attribute, instruction);
    if (text === undefined) continue;
    element.attributes[name] = text;
    filled = true;
  }
  for (const childSlot of slot.children) {
    const child = elementOf(childSlot, instruction);
    if (child) element.children.push(child);
  }
  if (!filled && !element.children.length) return undefined;
  if (slot.key) element.attributes[slot.key.name] = slot.key.value;
  return element;
}

/** A checked instruction as one FIXML message, on one line and with no line end. */
export const writeMessage = (instruction: Instruction): string =>
  writeElement(elementOf(LAYOUTS[instruction.type], instruction) as XmlElement);

export interface BatchOptions {
  /** Puts the whole file on one line, instead of each envelope tag and message on its own. */
  singleLine?: boolean;
}

/** A batch is its header, then `batchLine` of each message, then its footer. */
export function batchHeader(businessDate: string, count: number, options: BatchOptions = {}): string {
  if (count > MAX_BATCH_MESSAGES) throw new RangeError(`A batch holds at most ${MAX_BATCH_MESSAGES} messages.`);
  const fixml = writeStartTag('FIXML', { ...FIXML_VERSION, xmlns: FIXML_NAMESPACE });
  const batch = writeStartTag('Batch', { BizDt: businessDate, TotMsg: String(count) });
  return batchLine(fixml, options) + batchLine(batch, options);
}

export const batchLine = (message: string, { singleLine }: BatchOptions = {}): string =>
  singleLine ? message : `${message}\n`;

export const batchFooter = (options: BatchOptions = {}): string => `${batchLine('</Batch>', options)}</FIXML>\n`;

/** Checked instructions of one business date as a whole file, held in memory. */
export function writeBatch(instructions: readonly Instruction[], options: BatchOptions = {}): string {
  const [date, ...otherDates] = new Set(instructions.map(({ businessDate }) => businessDate));
  if (!date || otherDates.length)
    throw new RangeError('A batch holds at least one instruction, and all of one business date.');
  const lines = instructions.map((instruction) => batchLine(writeMessage(instruction), options));
  return batchHeader(date, instructions.length, options) + lines.join('') + batchFooter(options);
}
