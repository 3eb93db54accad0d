// Deliberately shares nothing with Clearpost's own expiry code, so that each can be held against the other.
import { Decimal } from '#libs/base/decimal';
import type { Declaration, Ledger } from '../clearing/ledger.js';
import { deliverableOf, productOf } from '../clearing/option-setup.js';
import { type Place, placeOf } from '../clearing/places.js';
import { type House, positionAt } from '../clearing/positions.js';
import type { Switches } from '../switches.js';

const THRESHOLD = '0.01';

export interface ExpiredPosition extends Place {
  /** As it expired, after the day's exercise notices. */
  long: number;
  short: number;
  /** What the deliverable is worth at the close, for each unit of the strike. */
  underlyingPrice: string;
  inTheMoneyBy: string;
  declarations: Declaration[];
  /** At expiry. The day's exercise notices are not in it. */
  exercised: number;
  assigned: number;
}

type SecondDeclaration = Switches['secondDeclaration'];

/** Exercises, assigns and closes every option position whose contract date is the business date. */
export function expire(house: House, second: SecondDeclaration): ExpiredPosition[] {
  const { ledger, businessDate } = house;
  const keys = new Set([...ledger.keys('position'), ...ledger.keys('declarations'), ...ledger.keys('assignment')]);
  return [...keys].flatMap((key) => {
    const place = placeOf(key);
    const { symbol, kind, contractDate, strike } = place.instrument;
    const { long, short } = positionAt(house, key);
    if (strike === undefined || contractDate !== businessDate || long + short === 0) return [];

    const price = underlyingPrice(ledger, symbol);
    const gain = kind === 'call' ? price.minus(strike) : new Decimal(strike).minus(price);
    const isInTheMoney = gain.gte(THRESHOLD);
    const declarations = ledger.get('declarations', key) ?? [];
    const exercised = exercisedOf(long, isInTheMoney, declarations, second);
    const assigned = Math.min(short, ledger.get('assignment', key) ?? (isInTheMoney ? short : 0));

    ledger.set('position', key, { long: 0, short: 0, deposited: 0 });
    ledger.set('expired', `${businessDate} ${key}`, { exercised, assigned });
    const prices = { underlyingPrice: written(price), inTheMoneyBy: written(gain) };
    return { ...place, long, short, ...prices, declarations, exercised, assigned };
  });
}

const written = (price: Decimal) => price.toDecimalPlaces(8).toString();

function underlyingPrice(ledger: Ledger, root: string): Decimal {
  const product = productOf(ledger, root);
  const values = deliverableOf(product).map((part) => {
    if ('cash' in part) return part.cash;
    const close = ledger.get('price', part.symbol)?.close;
    if (close === undefined)
      throw new RangeError(`Options on ${root} cannot expire without a price for ${part.symbol}`);
    return new Decimal(close).times(part.quantity);
  });
  return Decimal.sum(...values).div(product.multiplier);
}

/** Where declarations add up, each one after the first moves the outcome by its own quantity. */
function exercisedOf(long: number, isInTheMoney: boolean, all: Declaration[], second: SecondDeclaration): number {
  const valid = all.filter(({ type }) => isInTheMoney || type !== 'do-not-exercise');
  const counted = second === 'adds' ? valid : valid.slice(-1);
  if (!counted[0]) return isInTheMoney ? long : 0;

  let exercised = counted[0].type === 'do-not-exercise' ? long : 0;
  for (const { type, quantity } of counted) {
    const contracts = quantity === 'all' ? long : quantity;
    exercised = type === 'do-not-exercise' ? Math.max(0, exercised - contracts) : Math.min(long, exercised + contracts);
  }
  return exercised;
}
