import type { XmlElement } from '#libs/files/fixml';
import { accountKey, attribute, child, instrumentKey, member, quantity, Rejection, ROLE, SIDE } from './fields.js';
import { book, type House } from './positions.js';

export const isClaim = (response: XmlElement) => response.attributes.RptTyp === '9';

export function allocation(instruction: XmlElement, house: House): void {
  const sender = member(instruction, ROLE.executing);
  const id = attribute(instruction, 'ID');
  const used = `${house.businessDate} ${sender} ${id}`;
  if (house.ledger.get('allocation', used)) throw new Rejection(`Allocation ${id} was already submitted`);
  house.ledger.set('allocation', used, true);

  const key = `${accountKey(instruction, sender)} ${instrumentKey(instruction)}`;
  book(house, key, attribute(instruction, 'Side'), instruction.attributes.PosEfct, quantity(instruction, 'Qty'));
}

export function allocationResponse(response: XmlElement, house: House): void {
  const id = attribute(response, 'ID');
  const giveUp = house.ledger.get('giveUp', id);
  if (!giveUp) throw new Rejection(`Unknown allocation ${id}`);
  if (giveUp.answered) throw new Rejection(`Allocation ${id} was already answered`);

  const { offer } = giveUp;
  const carrier = child(response, 'AllocAck');
  const receiver = member(carrier, ROLE.contra);
  const contracts = quantity(offer, 'Qty');
  if (receiver !== member(child(offer, 'Alloc'), ROLE.contra))
    throw new Rejection(`Allocation ${id} is for another member`);
  if (quantity(response, 'Qty') !== contracts) throw new Rejection(`The quantity of allocation ${id} is ${contracts}`);

  house.ledger.set('giveUp', id, { offer, answered: true });
  if (!isClaim(response)) return;
  // An allocation gives the originator's side. The carrying firm takes the other.
  const side = offer.attributes.Side === SIDE.buy ? SIDE.sell : SIDE.buy;
  book(
    house,
    `${accountKey(carrier, receiver)} ${instrumentKey(offer)}`,
    side,
    carrier.attributes.AllocPosEfct,
    contracts,
  );
}
