import { groupBy } from '#libs/base/collections';
import { counted, type Finding } from '#libs/base/findings';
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
  const others = own.length ? lines.length - own.length : 0;
  const passedOver = `Passed over, as for other members than ${member}: ${counted(others, 'line')} of the books.`;
  return {
    days: days.map((day) => ({ ...day, books: byDate.get(day.businessDate) })),
    findings: [
      ...faults.map((message) => findings.error('books-not-compared', '', message)),
      ...(others ? [findings.warning('books-of-others', '', passedOver)] : []),
    ],
  };
}
