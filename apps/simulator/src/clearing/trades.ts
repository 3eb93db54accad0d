import { canonicalDecimal } from '#libs/base/decimal';
import type { XmlElement } from '#libs/files/fixml';
import {
  accountKey,
  attribute,
  child,
  childrenNamed,
  instrumentKey,
  member,
  party,
  quantity,
  Rejection,
  ROLE,
} from './fields.js';
import { book, type House } from './positions.js';

/** Only the sender's side is booked: the contra firm's positions are not kept. */
export function transfer(report: XmlElement, house: House): void {
  const { own, other, sender } = sidesOf(report);
  if (member(other, ROLE.contra) === sender) throw new Rejection('The contra member must be another firm');
  bookSide(report, own, sender, house);
}

export function positionAdjustment(report: XmlElement, house: House): void {
  const { own, other, sender } = sidesOf(report);
  for (const side of [own, other]) bookSide(report, side, sender, house);
}

export function tradeUpdate(report: XmlElement, { ledger }: House): void {
  const id = attribute(report, 'RptRefID');
  const matched = ledger.get('trade', id);
  if (!matched) throw new Rejection(`Unknown trade ${id}`);
  const given = tradeTerms(report);
  for (const [term, value] of Object.entries(matched)) {
    if (value !== undefined && given[term] !== value) throw new Rejection(`The ${term} of trade ${id} is ${value}`);
  }
}

export function tradeTerms(report: XmlElement): Record<string, string | undefined> {
  const side = child(report, 'RptSide');
  return {
    member: member(side, ROLE.executing),
    side: attribute(side, 'Side'),
    instrument: instrumentKey(report),
    quantity: String(quantity(report, 'LastQty')),
    price: canonicalDecimal(attribute(report, 'LastPx')),
    date: report.attributes.TrdDt,
  };
}

function sidesOf(report: XmlElement) {
  const sides = childrenNamed(report, 'RptSide');
  const own = sides.find((side) => party(side, ROLE.executing));
  const other = sides.find((side) => side.attributes.Side !== own?.attributes.Side);
  if (sides.length !== 2 || !own || !other)
    throw new Rejection('There must be one buy and one sell, one of them with R=1');
  return { own, other, sender: member(own, ROLE.executing) };
}

function bookSide(report: XmlElement, side: XmlElement, owner: string, house: House): void {
  const key = `${accountKey(side, owner)} ${instrumentKey(report)}`;
  book(house, key, attribute(side, 'Side'), side.attributes.PosEfct, quantity(report, 'LastQty'));
}
