import { groupBy } from '#libs/base/collections';
import type { Finding } from '#libs/base/findings';
import { findings } from './codes.js';
import type { Day } from './day.js';
import type { BookLine } from './read-books.js';

/** Gives each day its lines of the member's books. Lines without a date are for the last day with positions. */
export function attachBooks(days: Day[], lines: BookLine[], member: string): { days: Day[]; findings: Finding[] } {
  const complete = days.filter((day) => day.positions).map((day) => day.businessDate);
  const latest = complete.sort().at(-1) ?? 'any day';
  const own = lines.filter((line) => (line.member ?? member) === member);
  const byDate = groupBy(own, (line) => line.businessDate ?? latest);
  const faults = [...byDate.keys()]
    .filter((date) => !complete.includes(date))
    .map((date) => `The files hold no positions for ${date} to compare the books with. Add OCC's position report.`);
  if (!own.length) faults.push(`The books have no line for member ${member}. Check the file and the member number.`);
  return {
    days: days.map((day) => ({ ...day, books: byDate.get(day.businessDate) })),
    findings: faults.map((message) => findings.error('books-not-compared', '', message)),
  };
}
