import type { Finding } from '#libs/base/findings';
import type { ByteSource } from '#libs/files/text';
import { findings } from '../codes.js';
import type { OnPassedOver } from '../passed-over.js';
import type { FillEntry, FillReport } from '../report.js';
import { FieldError } from '../values.js';
import { BoeFields } from './fields.js';
import { splitCapture, type Frame } from './frames.js';
import { isKnownType, LAYOUTS, type MessageName } from './layouts.js';
import { Orders } from './orders.js';
import { READERS } from './reports.js';

const FIRST_APPLICATION_TYPE = 1000;

const NAMES = new Map((Object.keys(LAYOUTS) as MessageName[]).map((name) => [LAYOUTS[name].type as number, name]));

/** Streams the fills, restatements, busts and corrections of a BOE capture: the bytes of a session, one way or both. */
export async function* readBoeCapture(
  source: ByteSource,
  onPassedOver?: OnPassedOver,
): AsyncGenerator<FillEntry, void> {
  const orders = new Orders();
  const unknownTypes = new Set<number>();
  for await (const frame of splitCapture(source)) {
    if ('code' in frame) yield { finding: frame };
    else if (isKnownType(frame.type)) {
      const entries = entriesOf(frame, orders);
      if (entries.length === 0)
        onPassedOver?.(frame.type < FIRST_APPLICATION_TYPE ? 'session-message' : 'order-message');
      yield* entries;
    } else {
      onPassedOver?.('other-message');
      if (!unknownTypes.has(frame.type)) yield { finding: unknownType(frame) };
      unknownTypes.add(frame.type);
    }
  }
}

function entriesOf({ offset, type, bytes }: Frame, orders: Orders): FillEntry[] {
  const name = NAMES.get(type);
  if (!name) return [];
  const fields = new BoeFields(name, bytes);
  try {
    orders.note(fields);
    const report = READERS[name]?.(fields, () => orders.find(fields));
    if (!report) return [];
    const alone = report.type === 'fill' && !orders.find(fields);
    return alone ? [{ report, offset }, { finding: orderMissing(report, offset) }] : [{ report, offset }];
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const message = `In the ${name} at byte ${offset}, ${error.message}. The message is set aside: capture it again.`;
    return [{ finding: findings.error('boe-field', `byte ${offset}/${error.field}`, message) }];
  }
}

const unknownType = ({ offset, type }: Frame): Finding =>
  findings.warning(
    'boe-unknown-type',
    `byte ${offset}`,
    `Message type ${type}, first at byte ${offset}, is not in version 1.1.18 of the specification, and is passed over. ` +
      'If it reports a fill, hand in the FIX drop copy too.',
  );

const orderMissing = ({ execId }: FillReport, offset: number): Finding =>
  findings.warning(
    'boe-order-missing',
    `byte ${offset}`,
    `Execution ${execId} at byte ${offset} has no order or quote before it, so its account and CMTA number are not known. ` +
      'Capture the session from its start, or hand in the FIX drop copy too.',
  );
