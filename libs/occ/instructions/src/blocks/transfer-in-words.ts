import { accountInWords, type Account } from './account.js';
import { contractsInWords, type Instrument } from './instrument.js';

interface Transfer {
  account: Account;
  contraAccount: Account;
  instrument: Instrument;
  quantity: number;
  price?: string;
  side: 'buy' | 'sell';
  positionEffect: string;
  contraPositionEffect: string;
}

/** `5 AVP 2027-01-15 30 puts at 1.2: the firm account of member 00123 buys to open, and … sells to close` */
export function transferInWords(transfer: Transfer): string {
  const { account, contraAccount, instrument, quantity, price, side } = transfer;
  const own = `${accountInWords(account)} ${side}s to ${transfer.positionEffect}`;
  const contra = `${accountInWords(contraAccount)} ${side === 'buy' ? 'sells' : 'buys'} to ${transfer.contraPositionEffect}`;
  return `${contractsInWords(quantity, instrument)}${price ? ` at ${price}` : ''}: ${own}, and ${contra}`;
}
