import { hasErrors } from '#libs/base/findings';
import type { Block } from './block.js';
import { instrumentKind, readSeries } from './instrument.js';
import type { ProductDefinition, SeriesList } from './records.js';
import { date, decimal, id, oneOf } from './values.js';

const STATUS = { active: '1', inactive: '2' };
const EVENT = { activation: '5', inactivation: '6' };
const CASH = 'USD';

const style = oneOf({ A: 'american', E: 'european' });
const settlement = oneOf({ P: 'physical', C: 'cash' });
const isStandard = oneOf({ S: true, N: false });
const flag = oneOf({ Y: true, N: false });
const isInactive = oneOf({ [STATUS.active]: false, [STATUS.inactive]: true });
const isDeletion = oneOf({ A: false, M: false, D: true });

export function readProduct(definition: Block): ProductDefinition {
  // As in an adjustment, a change may give the instrument both as it was and as it is.
  const instrument =
    definition.all('Instrmt').length > 1
      ? definition.only('Instrmt', 'Status', STATUS.active)
      : definition.only('Instrmt');
  return {
    type: 'product',
    ...readHeading(definition),
    symbol: instrument.required('Sym', id),
    multiplier: instrument.optional('Mult', decimal, 'error'),
    strikeMultiplier: instrument.optional('StrkMult', decimal, 'error'),
    ...termsOf(instrument.optional('CFI', id) ?? ''),
    settlesOnOpen: instrument.optional('SettlOnOpenFlag', flag),
    ...readListing(instrument, deletes(definition)),
    deliverable: definition
      .all('Undly')
      .filter((part) => !part.optional('Status', isInactive, 'error'))
      .map(readDeliverablePart),
  };
}

export function readSeriesList(list: Block): SeriesList {
  const heading = readHeading(list);
  const deletesAll = deletes(list);
  const series: SeriesList['series'] = [];
  for (const item of list.all('SecL')) {
    // The list is not used once it has a fault, and placing thousands more would be slow.
    if (hasErrors(list.findings)) break;
    const instrument = item.only('Instrmt');
    series.push({
      ...readSeries(instrument),
      expirationDate: instrument.optional('MatDt', date, 'error'),
      ...readListing(instrument, deletes(item) ?? deletesAll),
    });
  }
  return { type: 'series-list', ...heading, series };
}

const readHeading = (message: Block) => ({
  businessDate: message.businessDate(),
  reportId: message.optional('RptID', id),
  isUpdate: message.element.name.endsWith('Upd'),
});

const deletes = (block: Block) => block.optional('UpdActn', isDeletion, 'error');

function readListing(instrument: Block, isDeleted: boolean | undefined) {
  const dateOf = (event: string) => instrument.first('Evnt', 'EventTyp', event)?.optional('Dt', date);
  return {
    activationDate: dateOf(EVENT.activation),
    inactivationDate: dateOf(EVENT.inactivation),
    removed: instrument.optional('Status', isInactive, 'error') || isDeleted || undefined,
  };
}

/** A future's CFI has no exercise style, and gives its settlement one letter sooner. */
function termsOf(cfi: string) {
  const kind = instrumentKind.read(cfi);
  const isOption = cfi.startsWith('O');
  const isFuture = kind === 'future';
  return {
    kind,
    style: isOption ? style.read(cfi.charAt(2)) : undefined,
    settlement: isOption || isFuture ? settlement.read(cfi.charAt(isFuture ? 3 : 4)) : undefined,
    isStandard: isOption || isFuture ? isStandard.read(cfi.charAt(isFuture ? 4 : 5)) : undefined,
  };
}

/** Dollars are never given as a symbol, or they would be taken for a stock that has no price. */
function readDeliverablePart(part: Block): ProductDefinition['deliverable'][number] {
  const symbol = part.optional('Sym', id, 'error');
  const cash = part.optional('CashAmt', decimal, 'error');
  const quantity = () => part.optional('Qty', decimal, 'error');
  // A listed fund has the same symbol as the dollar.
  const isDollars = symbol === CASH && !/^[EC]/.test(part.element.attributes.CFI?.trim() ?? '');
  return isDollars ? { cash: cash ?? quantity() } : { symbol, quantity: quantity(), cash };
}
