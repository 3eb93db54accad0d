import type { Block } from './block.js';
import type { EndOfDay } from './records.js';
import { count, id } from './values.js';

export function readEndOfDay(message: Block): EndOfDay {
  const finalizationCycle = message.optional('FinalizationCycle', id);
  return {
    type: 'end-of-day',
    businessDate: message.businessDate(),
    // OCC ends its other real-time transmissions with the same message.
    stockLoan: !finalizationCycle || /stock.?loan/i.test(finalizationCycle),
    messageType: message.optional('MsgTypeCode', id),
    schemaVersion: message.optional('SchemaVer', id),
    transmissionType: message.optional('TransType', id),
    productSet: message.optional('TransProductSet', id),
    finalizationCycle,
    messagesSent: message.required('NoMessagesSent', count),
  };
}
