import { Calendar } from '#libs/base/calendar';
import { stockLoanDays } from '#simulator/stock-loan/index';
import { MEMBER } from './firm.js';

const DAYS = 10;

/** The days before the demo's, with three faults in them; the firm's books of last night; and today's reports so far. */
export function stockLoanUpTo(businessDate: string) {
  const calendar = new Calendar();
  let firstDay = businessDate;
  for (let day = 0; day < DAYS; day++) firstDay = calendar.previous(firstDay);
  const faults = [
    { kind: 'mark', day: DAYS - 3 },
    { kind: 'quantity', day: DAYS - 1 },
    { kind: 'carry-over', day: DAYS - 1 },
  ] as const;
  const history = { member: MEMBER, firstDay, days: DAYS, seed: 1, positions: 60, trades: 80, faults };
  const [yesterday, today] = [...stockLoanDays({ ...history, days: DAYS + 1 })].slice(-2);
  const soFar = today!.files.filter(({ kind }) => kind === 'trades' || kind === 'adjustments');
  return { history, books: yesterday!.books(), soFar };
}
