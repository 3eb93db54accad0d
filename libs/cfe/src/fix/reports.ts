import { canonicalDecimal } from '#libs/base/decimal';
import type { FillReport, TradeDetails } from '../report.js';
import {
  CAPACITY,
  DATE,
  canonicalExecId,
  matching,
  MEMBER,
  oneOf,
  OPEN_CLOSE,
  QUANTITY,
  SIDE,
  SPREAD_ROLE,
  spreadOf,
  symbolOf,
  TEXT,
} from '../values.js';
import type { FixFields } from './fields.js';

// A port can be set to add .B or .S, so that the two sides of a firm's trade with itself differ. The side says as much.
const EXEC_ID = matching('an id in base 36', /^[0-9A-Z]{1,15}(\.[BS])?$/i, canonicalExecId);
const PRICE = matching('a decimal number', /^[-\d.]{1,32}$/, canonicalDecimal);
const TRADE_TYPE = oneOf({ 0: null, 1: 'block', 2: 'efp' });
const BREAK = oneOf({ 1: 'fill-bust', 2: 'fill-correction' });
const TRANSACTION = oneOf({ 0: 'new', 1: 'cancel', 2: 'correct', 3: 'status' });
// Those of FIX 4.2, the exchange's own M, and what later versions call a trade (F) and a status (I).
const EXEC_TYPE = matching("one of the exchange's: 0, 1, 2, 4, 5, 8, D or M", /^[\dA-FIM]$/, (text) => text);

const TIME = matching('a time as YYYYMMDD-HH:MM:SS', /^\d{8}-([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,12})?$/, (text) => {
  const date = DATE.read(text.slice(0, 8));
  return date && `${date}T${text.slice(9, 17)}.${text.slice(18, 21).padEnd(3, '0')}Z`;
});

/** The report in a message; none for session messages, orders, acknowledgements and the like. */
export function reportOf(fields: FixFields): FillReport | undefined {
  const type = typeOf(fields);
  if (!type) return undefined;
  const execId = execIdOf(fields, type);
  const report: FillReport = {
    type,
    source: 'fix',
    execId,
    side: fields.required('Side', SIDE),
    time: timeOf(fields),
    ...contractOf(fields),
    ...orderOf(fields),
    ...spreadOf(
      execId,
      fields.optional('MultilegReportingType', SPREAD_ROLE),
      fields.optional('SecondaryExecID', EXEC_ID),
    ),
  };
  if (type === 'fill') return { ...report, ...executionOf(fields) };
  if (type === 'fill-restatement') return { ...report, ...executionOf(fields), ...clearingOf(fields, report) };
  return { ...report, ...breakOf(fields, type) };
}

function typeOf(fields: FixFields): FillReport['type'] | undefined {
  const message = fields.required('MsgType', TEXT);
  if (message === 'UCC') return fields.required('ExecTransType', BREAK);
  if (message !== '8') return undefined;
  const transaction = fields.optional('ExecTransType', TRANSACTION) ?? 'new';
  const execType = fields.required('ExecType', EXEC_TYPE);
  if (transaction === 'cancel') return 'fill-bust';
  // An order carried overnight, or reduced, is "restated" too.
  if (execType === 'D')
    return transaction === 'correct' || fields.has('ClearingPrice') ? 'fill-restatement' : undefined;
  if (transaction === 'correct') return 'fill-correction';
  return transaction === 'new' && ['1', '2', 'F'].includes(execType) ? 'fill' : undefined;
}

/** A bust or correction has an ExecID of its own, and names its fill in ExecRefID. */
function execIdOf(fields: FixFields, type: FillReport['type']): string {
  if (type === 'fill') return fields.required('ExecID', EXEC_ID);
  if (type === 'fill-restatement') return fields.optional('ExecRefID', EXEC_ID) ?? fields.required('ExecID', EXEC_ID);
  return fields.required('ExecRefID', EXEC_ID);
}

const timeOf = (fields: FixFields): string =>
  fields.optional('TransactTime', TIME) ??
  fields.optional('OrigSendingTime', TIME) ??
  fields.required('SendingTime', TIME);

function contractOf(fields: FixFields): TradeDetails {
  const { product, symbolId } = symbolOf(fields.optional('Symbol', TEXT));
  const option =
    fields.optional('SecurityType', TEXT) === 'OPT' || fields.has('PutOrCall') || fields.has('StrikePrice');
  const description = fields.optional('SecurityDesc', TEXT);
  // Only options have a description, so one counts as an option's unless the message says that it is a future.
  const described = description !== undefined && fields.optional('SecurityType', TEXT) !== 'FUT';
  return {
    product,
    maturityDate: maturityOf(fields),
    symbolId: fields.optional('SecurityID', TEXT) ?? symbolId,
    ...((option || described) && { option: true, description }),
  };
}

function maturityOf(fields: FixFields): string | undefined {
  const day = fields.optional('MaturityDay', TEXT)?.padStart(2, '0');
  return fields.optional('MaturityMonth', {
    rule: 'a month as YYYYMM that makes a date with MaturityDay (205)',
    read(month) {
      if (month.length === 8) return DATE.read(month);
      return day === undefined ? null : DATE.read(month + day);
    },
  });
}

function orderOf(fields: FixFields): TradeDetails {
  return {
    orderId: fields.optional('ClOrdID', TEXT),
    exchangeOrderId: fields.optional('OrderID', TEXT),
    // What an order sends as OnBehalfOfCompID comes back as DeliverToCompID.
    executingBroker: fields.optional('DeliverToCompID', TEXT) ?? fields.optional('OnBehalfOfCompID', TEXT),
    account: fields.optional('Account', TEXT),
    accountType: fields.optional('OrderCapacity', CAPACITY),
    positionEffect: fields.optional('OpenClose', OPEN_CLOSE),
    cmta: fields.optional('CMTANumber', MEMBER),
    tradeType: fields.optional('TrdType', TRADE_TYPE),
  };
}

const executionOf = (fields: FixFields): Partial<FillReport> => ({
  tradeDate: fields.required('TradeDate', DATE),
  quantity: fields.required('LastShares', QUANTITY),
  price: fields.required('LastPx', PRICE),
  clearingQuantity: fields.optional('ClearingSize', QUANTITY),
});

/** A variance future clears under its own symbol at another size; TAS and variance stubs clear under another symbol. */
function clearingOf(fields: FixFields, { product, spreadRole }: FillReport): Partial<FillReport> {
  if (spreadRole === 'parent') return {};
  const clearingPrice = fields.required('ClearingPrice', PRICE);
  const keepsSymbol = product ? product === 'VA' : fields.has('ClearingSize') && !fields.has('ClearingSymbol');
  return keepsSymbol
    ? { clearingPrice, clearingQuantity: fields.required('ClearingSize', QUANTITY) }
    : { clearingPrice, clearingSymbolId: fields.required('ClearingSymbol', TEXT) };
}

function breakOf(fields: FixFields, type: FillReport['type']): Partial<FillReport> {
  // The date of a bust is not always that of its fill, so the fill's own time goes first.
  const when =
    fields.has('TradeDate') && !fields.has('OrigTime')
      ? { tradeDate: fields.required('TradeDate', DATE) }
      : { originalTime: fields.required('OrigTime', TIME) };
  const was = { ...when, quantity: fields.optional('LastShares', QUANTITY) };
  if (type === 'fill-bust') return { ...was, price: fields.optional('LastPx', PRICE) };
  if (fields.required('MsgType', TEXT) === '8' && !fields.has('CorrectedPrice')) {
    return { ...was, correctedPrice: fields.required('LastPx', PRICE) };
  }
  return { ...was, price: fields.optional('LastPx', PRICE), correctedPrice: fields.required('CorrectedPrice', PRICE) };
}
