import type { XmlElement } from '#libs/files/fixml';
import { accountKey, child, instrumentKey, member, quantity, Rejection, ROLE } from './fields.js';
import type { Declaration, Ledger } from './ledger.js';
import { REJECTABLE } from './option-setup.js';
import { placeOf } from './places.js';
import { type House, move, positionAt, requireAtMost } from './positions.js';

const isCancel = (request: XmlElement) => request.attributes.Actn === '3';

function positionKey(request: XmlElement, only?: 'options' | 'futures'): string {
  const isFuture = child(request, 'Instrmt').attributes.CFI?.startsWith('F');
  if (only && only !== (isFuture ? 'futures' : 'options')) throw new Rejection(`Valid for ${only} only`);
  return `${accountKey(request, member(request, ROLE.clearing))} ${instrumentKey(request)}`;
}

function long(request: XmlElement, least: 0 | 1 = 1): number {
  return quantity(child(request, 'Qty'), 'Long', least);
}

export function spread(request: XmlElement, house: House): void {
  const key = positionKey(request, 'options');
  const held = positionAt(house, key);
  const contracts = long(request);
  if (isCancel(request)) requireAtMost(contracts, held.deposited, 'deposited');
  else requireAtMost(contracts, held.long - held.deposited, 'held long and not yet deposited');
  house.ledger.set('position', key, {
    ...held,
    deposited: held.deposited + (isCancel(request) ? -contracts : contracts),
  });
}

export function exercise(request: XmlElement, house: House): void {
  const { ledger, businessDate } = house;
  const key = positionKey(request, 'options');
  const { symbol, contractDate } = placeOf(key).instrument;
  if (ledger.get('product', symbol)?.style === 'european' && businessDate < contractDate)
    throw new Rejection('A European option cannot be exercised before it expires');
  move(house, key, { long: -long(request) });
  const today = `${businessDate} ${key}`;
  ledger.set('notices', today, [...(ledger.get('notices', today) ?? []), long(request)]);
}

/** A declaration takes effect at expiry, so it moves nothing now. */
export function declaration(type: Declaration['type']) {
  return (request: XmlElement, house: House): void => {
    const key = positionKey(request, 'options');
    const held = positionAt(house, key).long;
    const contracts = request.attributes.Txt === 'ALL' ? 'all' : long(request, type === 'do-not-exercise' ? 1 : 0);
    if (contracts !== 'all') requireAtMost(contracts, held, 'held long');
    else if (held === 0) throw new Rejection('No long position');
    const earlier = house.ledger.get('declarations', key) ?? [];
    house.ledger.set('declarations', key, [...earlier, { type, quantity: contracts }]);
  };
}

/** Uses up a rejection that was set up for this position. The ledger must be one that outlasts the reject. */
export function rejectIfPlanted(request: XmlElement, type: string, ledger: Ledger): void {
  if (!REJECTABLE.some((each) => each === type)) return;
  const key = positionKey(request, 'options');
  const planted = ledger.get('rejection', key);
  if (!planted?.times || !(planted.type ? planted.type === type : type !== 'exercise')) return;
  ledger.set('rejection', key, { ...planted, times: planted.times - 1 });
  throw new Rejection(planted.reason);
}

export function grossPositionAdjustment(request: XmlElement, house: House): void {
  const given = child(request, 'Qty');
  const { Long, Short } = given.attributes;
  if (Long && Short) throw new Rejection('Qty must have Long or Short, not both');
  move(house, positionKey(request, 'futures'), Short ? { short: quantity(given, 'Short') } : { long: long(request) });
}

/** Sets the long position and moves the short one with it, since the net position is not the firm's to change. */
export function positionChange(request: XmlElement, house: House): void {
  const key = positionKey(request);
  const today = `${house.businessDate} ${key}`;
  const before = house.ledger.get('longBeforeChange', today);
  const held = positionAt(house, key).long;
  const wanted = isCancel(request) ? before : long(request, 0);
  if (wanted == null) throw new Rejection('No position change to cancel');
  move(house, key, { long: wanted - held, short: wanted - held });
  house.ledger.set('longBeforeChange', today, isCancel(request) ? null : (before ?? held));
}

export function holding(request: XmlElement, house: House): void {
  requireAtMost(long(request, 0), positionAt(house, positionKey(request, 'futures')).long, 'held long');
}
