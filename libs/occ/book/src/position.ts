import { hash } from 'node:crypto';
import type { Calendar } from '#libs/base/calendar';
import type { Instrument } from '#libs/occ/instructions';

/** OCC keeps positions by these, and knows nothing of the customers behind them. */
export interface ClearingAccount {
  member: string;
  type: string;
  subAccount?: string;
}

export interface BookPosition {
  account: ClearingAccount;
  instrument: Instrument;
  long: number;
  short: number;
  /** Where the firm's table gives one. */
  multiplier?: string;
}

/** Equal for one account's position in one series. It is stored, so its form never changes. */
export function positionKey(
  { member, type, subAccount }: ClearingAccount,
  { symbol, kind, contractDate, strike }: Instrument,
): string {
  const text = JSON.stringify([member, type, subAccount, { symbol, kind, contractDate, strike }]);
  return hash('sha256', text, 'buffer').readBigInt64BE().toString();
}

/** A series dated on a closed day is declared on the last open day before it. */
export const expiryDay = (date: string, calendar: Calendar): string =>
  calendar.isOpen(date) ? date : calendar.previous(date);
