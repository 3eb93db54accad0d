import { Decimal } from '#libs/base/decimal';
import type { Account, Instrument } from '#libs/occ/instructions';
import type { Declaration } from '#libs/occ/screening';
import { doubtAbout, type Doubt } from './doubts.js';
import { declarationFor } from './outcome.js';

export interface Position {
  businessDate: string;
  reference?: string;
  account: Account;
  instrument: Instrument;
  /** Contracts held long. */
  long: number;
  /** The underlying's closing price. */
  close: string;
  /** Contracts that the holder wants exercised. Without it, whatever OCC does is wanted. */
  wanted?: number;
  multiplier: string;
}

export interface Decision extends Position {
  /** For one unit of the underlying; negative when out of the money. */
  inTheMoneyBy: string;
  /** Contracts that OCC exercises if it is told nothing. */
  automatic: number;
  wanted: number;
  declaration: Declaration | null;
  /** Dollars of intrinsic value in the contracts left to expire. 0 for an adjusted contract, as is `lossTaken`. */
  valueGivenUp: string;
  /** Dollars lost on the contracts exercised out of the money. */
  lossTaken: string;
  /** With one, `inTheMoneyBy` and `automatic` are only what strike and close suggest. */
  doubt?: Doubt;
}

/** What OCC will do with an expiring position, and the one declaration that makes it do what is wanted instead. */
export function decide(position: Position, threshold: string): Decision {
  const { businessDate, reference, account, instrument, long, close, multiplier } = position;
  const aboveStrike = new Decimal(close).minus(instrument.strike ?? 0);
  const inTheMoneyBy = instrument.kind === 'call' ? aboveStrike : aboveStrike.negated();
  const automatic = inTheMoneyBy.gte(threshold) ? long : 0;
  const { wanted = automatic } = position;

  const doubt = doubtAbout(instrument, close);
  const isAdjusted = doubt === 'adjusted-contract';
  const needed = position.wanted === undefined ? null : declarationFor(long, wanted, isAdjusted ? null : automatic > 0);
  const declaration = needed && {
    type: needed.type,
    businessDate,
    reference,
    account,
    instrument,
    quantity: needed.quantity,
  };

  const dollars = (each: Decimal, contracts: number) =>
    isAdjusted ? '0' : Decimal.max(each, 0).times(multiplier).times(contracts).toString();
  return {
    ...position,
    inTheMoneyBy: inTheMoneyBy.toString(),
    automatic,
    wanted,
    declaration,
    valueGivenUp: dollars(inTheMoneyBy, long - wanted),
    lossTaken: dollars(inTheMoneyBy.negated(), wanted),
    doubt,
  };
}
