import { Decimal } from '#libs/base/decimal';
import { isAdjusted } from '#libs/occ/book';
import type { Instrument } from '#libs/occ/instructions';

/** Strikes are seldom listed this many times above or below their underlying, but an option's own price mostly is. */
const FAR = 3;

export const isFarFromStrike = (close: string, { strike = '0' }: Instrument): boolean =>
  new Decimal(close).times(FAR).lt(strike) || new Decimal(strike).times(FAR).lt(close);

/** Why strike and close may not show what OCC will do. */
export type Doubt = 'adjusted-contract' | 'doubtful-close';

export function doubtAbout(instrument: Instrument, close: string): Doubt | undefined {
  if (isAdjusted(instrument.symbol)) return 'adjusted-contract';
  return isFarFromStrike(close, instrument) ? 'doubtful-close' : undefined;
}
