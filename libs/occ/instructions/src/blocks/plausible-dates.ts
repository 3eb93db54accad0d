import { Calendar } from '#libs/base/calendar';
import type { Checking } from '../declare/declaration.js';

/** The longest that any listed contract runs: a FLEX option. */
const MOST_YEARS = 15;

/** Until February 2015, standard options expired on the Saturday after the third Friday. */
const LAST_SATURDAY_EXPIRY = '2015-01-31';

const BY_RULE = new Calendar();

export const whyClosed = (date: string, { options }: Checking): string | undefined =>
  (options.calendar ?? BY_RULE).whyClosed(date);

/** For comparing only: it may be the 29th of February in any year. */
export const yearsAfter = (date: string, years: number): string =>
  `${Number(date.slice(0, 4)) + years}${date.slice(4)}`;

export function checkContractDate(date: string, businessDate: string | undefined, checking: Checking): void {
  const path = 'instrument.contractDate';
  const { today = businessDate } = checking.options;
  const from = businessDate && today && businessDate < today ? businessDate : today;
  const closed = whyClosed(date, checking);
  if (businessDate && date < businessDate) {
    const message = `Contract date ${date} is before business date ${businessDate}. Check that the contract is still open.`;
    checking.warning('past-contract-date', path, message);
  } else if (from && date > yearsAfter(from, MOST_YEARS)) {
    const message = `Contract date ${date} is more than ${MOST_YEARS} years ahead, further than any series is listed. Check that the date was not misread.`;
    checking.warning('distant-contract-date', path, message);
  } else if (closed && !(closed === 'a Saturday' && date <= LAST_SATURDAY_EXPIRY)) {
    const message = `Contract date ${date} is ${closed}, when the market is closed. Check it: a series that would expire then is dated the open day before.`;
    checking.warning('closed-contract-date', path, message);
  }
}
