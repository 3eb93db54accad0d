import { Decimal } from '#libs/base/decimal';
import type { Instrument } from '#libs/occ/instructions';

/** Strikes are seldom listed this many times above or below their underlying, but an option's own price mostly is. */
const FAR = 3;

/** It may deliver something other than 100 shares. A FLEX root starts with a digit, and is not adjusted for that. */
export const isAdjusted = ({ symbol }: Instrument): boolean => /\d$/.test(symbol);

export const isFarFromStrike = (close: string, { strike = '0' }: Instrument): boolean =>
  new Decimal(close).times(FAR).lt(strike) || new Decimal(strike).times(FAR).lt(close);

/** Why strike and close may not show what OCC will do. */
export type Doubt = 'adjusted-contract' | 'doubtful-close';

export function doubtAbout(instrument: Instrument, close: string): Doubt | undefined {
  if (isAdjusted(instrument)) return 'adjusted-contract';
  return isFarFromStrike(close, instrument) ? 'doubtful-close' : undefined;
}
