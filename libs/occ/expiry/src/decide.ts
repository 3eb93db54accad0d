import { Decimal } from '#libs/base/decimal';
import type { Account, Instrument, InstructionOf } from '#libs/occ/instructions';

export type Declaration = InstructionOf<'do-not-exercise' | 'expiring-exercise'>;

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
  /** Dollars of intrinsic value in the contracts left to expire. */
  valueGivenUp: string;
  /** Dollars lost on the contracts exercised out of the money. */
  lossTaken: string;
}

/** What OCC will do with an expiring position, and the one declaration that makes it do what is wanted instead. */
export function decide(position: Position, threshold: string): Decision {
  const { businessDate, reference, account, instrument, long, close, multiplier } = position;
  const aboveStrike = new Decimal(close).minus(instrument.strike ?? 0);
  const inTheMoneyBy = instrument.kind === 'call' ? aboveStrike : aboveStrike.negated();
  const automatic = inTheMoneyBy.gte(threshold) ? long : 0;
  const { wanted = automatic } = position;

  // A DNED counts what is not exercised, and an EED what is. Only a position that OCC would exercise gets a DNED.
  const declared = { businessDate, reference, account, instrument };
  let declaration: Declaration | null = null;
  if (wanted < automatic) declaration = { type: 'do-not-exercise', ...declared, quantity: long - wanted };
  if (wanted > automatic) declaration = { type: 'expiring-exercise', ...declared, quantity: wanted };

  const dollars = (each: Decimal, contracts: number) =>
    Decimal.max(each, 0).times(multiplier).times(contracts).toString();
  return {
    ...position,
    inTheMoneyBy: inTheMoneyBy.toString(),
    automatic,
    wanted,
    declaration,
    valueGivenUp: dollars(inTheMoneyBy, long - wanted),
    lossTaken: dollars(inTheMoneyBy.negated(), wanted),
  };
}
