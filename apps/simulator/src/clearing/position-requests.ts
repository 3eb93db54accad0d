import type { XmlElement } from '#libs/files/fixml';
import { accountKey, child, instrumentKey, member, quantity, Rejection, ROLE } from './fields.js';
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
  move(house, positionKey(request, 'options'), { long: -long(request) });
}

/** A declaration takes effect at expiry, so it moves nothing now. */
export function declaration(least: 0 | 1) {
  return (request: XmlElement, house: House): void => {
    const held = positionAt(house, positionKey(request, 'options')).long;
    if (request.attributes.Txt !== 'ALL') requireAtMost(long(request, least), held, 'held long');
    else if (held === 0) throw new Rejection('No long position');
  };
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
