import type { Window } from './day.js';
import type { Rules } from './settings.js';

/** What a day can be `balanced` without, each with the words that complete "Not checked: …". */
export const OPTIONAL_CHECKS = {
  'carry-over': 'the carry-over, without the positions of the day before',
  'message-count': 'the count of trades, without an end-of-day message',
  eligibility: "eligibility, without OCC's list of securities",
  prices: 'prices, without closes and a marking election for each',
  books: "the firm's books, without usable ones for the day",
  'book-values': "the books' values, which were not compared where a line has none",
} as const;

export type OptionalCheck = keyof typeof OPTIONAL_CHECKS;

/** The checks that a day with positions went without, in whole or in part. */
export function notChecked({ day, previous }: Window, { marking }: Rules): OptionalCheck[] {
  const isLacking: Record<OptionalCheck, boolean | undefined> = {
    'carry-over': !previous.positions,
    'message-count': !day.messageCount,
    eligibility: !day.eligible,
    prices: day.positions?.some(
      ({ cusip, counterparty }) => !day.closes?.has(cusip) || !(marking.has(counterparty) || marking.has('*')),
    ),
    books: !day.books,
    'book-values': day.books?.some(({ value }) => value === undefined),
  };
  return (Object.keys(OPTIONAL_CHECKS) as OptionalCheck[]).filter((check) => isLacking[check]);
}
