import { hasErrors, isError, type Finding } from '#libs/base/findings';
import { readCountedFixml, type FixmlMessage, type PlacedElement } from '#libs/files/fixml';
import type { ByteSource } from '#libs/files/text';
import { readAllocationReport } from './allocation-report.js';
import { Block } from './block.js';
import { classify, doubtAbout, isInstruction, mayHaveBeenOther, UNCONFIRMED } from './classify.js';
import { findings } from './codes.js';
import { readEligibleSecurity, readSecurityPrice } from './eligible-securities.js';
import { readEndOfDay } from './end-of-day.js';
import { readAssignment, readPosition } from './option-positions.js';
import { readPositionMaintenanceReport } from './position-maintenance-report.js';
import { readProduct, readSeriesList } from './products.js';
import type { DdsRecord, DdsType, OtherMessage, RecordOf } from './records.js';
import { readStockLoanAdjustment, readStockLoanPosition } from './stock-loan-position.js';
import { readStockLoanTrade } from './stock-loan-trade.js';
import { readTradeCaptureReport } from './trade-capture-report.js';
import { withoutLayout } from './unknown.js';
import { date, id } from './values.js';

interface Entry {
  warnings: Finding[];
  /** As written. A slice of a larger piece of the file: keeping it keeps that piece in memory. */
  raw: string;
  line: number;
  column: number;
}

export interface ReadEntry extends Entry {
  record: DdsRecord;
  /** The record that an earlier release may have made of the same message. */
  formerly?: () => OtherMessage;
}

/** A well-formed message that cannot be read, or the start tag of a batch whose count is wrong. */
export interface SetAsideEntry extends Entry {
  record?: undefined;
  /** What it would have been. */
  type: DdsType | 'batch';
  /** The errors. */
  findings: Finding[];
}

export type DdsEntry = ReadEntry | SetAsideEntry;

const readers: { [Type in Exclude<DdsType, 'other'>]: (message: Block) => RecordOf<Type> } = {
  'stock-loan-trade': readStockLoanTrade,
  'stock-loan-position': readStockLoanPosition,
  'stock-loan-adjustment': readStockLoanAdjustment,
  'eligible-security': readEligibleSecurity,
  'security-price': readSecurityPrice,
  'end-of-day': readEndOfDay,
  'position-maintenance-report': readPositionMaintenanceReport,
  'trade-capture-report': readTradeCaptureReport,
  'allocation-report': readAllocationReport,
  position: readPosition,
  product: readProduct,
  'series-list': readSeriesList,
  assignment: readAssignment,
};

/**
 * A DDS file's messages in bounded chunks. Malformed or cut-off XML throws InputError, possibly after earlier chunks:
 * apply nothing until the end is reached.
 */
export async function* readDds(source: ByteSource): AsyncGenerator<DdsEntry[]> {
  for await (const { miscounts, messages } of readCountedFixml(source))
    yield [
      ...miscounts.map(({ batch, finding }) => setAside(batch, 'batch', [finding])),
      ...messages.map(readDdsMessage),
    ];
}

export function readDdsMessage(message: FixmlMessage): DdsEntry {
  const { raw, line, column } = message;
  const type = classify(message);
  if (type === 'other') return asOther(message, [...misdirected(message), ...unclassified(message)]);

  const block = Block.of(message);
  const record = readers[type](block);
  if (hasErrors(block.findings))
    return UNCONFIRMED.includes(type)
      ? asOther(message, block.findings.filter(isError).slice(0, 1).map(notUsedAs(type)))
      : setAside(message, type, block.findings.map(withAdvice));
  const unknown = block.unknown();
  if (unknown.length) record.unknown = unknown;
  const formerly = mayHaveBeenOther(message, type) ? () => keepWhole(message) : undefined;
  return { record, formerly, warnings: block.findings, raw, line, column };
}

/** Whoever hands in a file of instructions as DDS must not take its being stored for their being sent. */
function misdirected(message: FixmlMessage): Finding[] {
  if (!isInstruction(message)) return [];
  const { element, line, column } = message;
  const text = `This ${element.name} is an instruction to OCC, not a report from it, and is not sent. To send it, upload it.`;
  return [findings.warning('dds-own-instruction', element.name, text, { line, column })];
}

function unclassified(message: FixmlMessage): Finding[] {
  const doubt = doubtAbout(message);
  if (!doubt) return [];
  const { element, line, column } = message;
  const text = `${doubt} It is kept, but not used. If it is about stock loan, ask OCC to send it again.`;
  return [findings.warning('dds-unclassified', element.name, text, { line, column })];
}

const notUsedAs =
  (type: DdsType) =>
  ({ path, message, line, column }: Finding): Finding => {
    const text = `${message} The message is kept as other, and is not used as a record of type ${type}.`;
    return findings.warning('dds-kept-as-other', path, text, { line, column });
  };

const withAdvice = (found: Finding): Finding =>
  isError(found)
    ? { ...found, message: `${found.message} The message is set aside: ask OCC to send it again.` }
    : found;

function asOther(message: FixmlMessage, warnings: Finding[]): ReadEntry {
  const { raw, line, column } = message;
  return { record: keepWhole(message), warnings, raw, line, column };
}

function keepWhole({ element, batch }: FixmlMessage): OtherMessage {
  const { BizDt = batch?.element.attributes.BizDt ?? '', RptID = '' } = element.attributes;
  return {
    type: 'other',
    businessDate: date.read(BizDt.trim()),
    reportId: id.read(RptID.trim()) || undefined,
    element: withoutLayout(element),
  };
}

function setAside({ raw, line, column }: PlacedElement, type: SetAsideEntry['type'], all: Finding[]): SetAsideEntry {
  return { type, findings: all.filter(isError), warnings: all.filter((found) => !isError(found)), raw, line, column };
}
