import { addDays, type Calendar } from '#libs/base/calendar';

const FRIDAY = 5;

/**
 * When the monthly VX future of this date's month matures: on the Wednesday 30 days before the next month's third
 * Friday or, if either is a holiday, on the business day before that Wednesday.
 */
export function monthlyVxMaturity(date: string, calendar: Calendar): string {
  const fifteenth = `${addDays(`${date.slice(0, 8)}28`, 4).slice(0, 8)}15`;
  const friday = addDays(fifteenth, (FRIDAY - new Date(fifteenth).getUTCDay() + 7) % 7);
  const wednesday = addDays(friday, -30);
  return calendar.isOpen(friday) && calendar.isOpen(wednesday) ? wednesday : calendar.previous(wednesday);
}
