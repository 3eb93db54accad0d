import { chunked, groupBy } from '#libs/base/collections';
import { type Finding, FindingList, hasErrors } from '#libs/base/findings';
import type { ByteSource } from '#libs/files/text';
import { type BookLine, type DoubtfulCusip, readBooks } from '#libs/occ/reconcile';
import type { MemberDay } from '../queue/queue.js';
import { findings } from './codes.js';

export const LINES_A_PAGE = 2000;

export interface BookDay extends MemberDay {
  /** Its entries, as JSON arrays. */
  pages: string[];
}

export interface BookDays {
  days: BookDay[];
  lines: number;
  findings: Finding[];
  doubtfulCusips: DoubtfulCusip[];
}

/** Books with an error give no day: each line lost would look like a break. */
export async function readBookDays(source: ByteSource, defaults: Partial<MemberDay>): Promise<BookDays> {
  const { lines, findings: found, doubtfulCusips } = await readBooks(source);
  if (hasErrors(found)) return { days: [], lines: 0, findings: found, doubtfulCusips };
  const all = new FindingList();
  all.add([...faultsOf(lines, defaults), ...found]);
  return {
    days: all.errors ? [] : bookDays(lines, defaults),
    lines: lines.length,
    findings: all.list(),
    doubtfulCusips,
  };
}

/** The date never defaults to the last with positions, as in the command: it would depend on when the books came. */
function faultsOf(lines: BookLine[], defaults: Partial<MemberDay>): Finding[] {
  const faults: Finding[] = [];
  if (!lines.length) faults.push(findings.error('books-empty', '', 'The books have no line. Check the file.'));
  if (!defaults.businessDate && lines.some((line) => !line.businessDate)) {
    const message = 'Not every line has a business date. Add that column, or give ?businessDate=YYYY-MM-DD.';
    faults.push(findings.error('books-without-date', 'businessDate', message));
  }
  if (!defaults.member && lines.some((line) => !line.member)) {
    const message = 'Not every line has a member. Add that column, or give one as in ?member=00608.';
    faults.push(findings.error('books-without-member', 'account.member', message));
  }
  return faults;
}

/** Takes lines without faults. */
function bookDays(lines: BookLine[], defaults: Partial<MemberDay>): BookDay[] {
  const byMember = groupBy(lines, (line) => line.member ?? defaults.member!);
  return [...byMember].flatMap(([member, own]) =>
    Array.from(
      groupBy(own, (line) => line.businessDate ?? defaults.businessDate!),
      ([businessDate, lines]) => ({ member, businessDate, pages: pagesOf(lines) }),
    ),
  );
}

const pagesOf = (lines: BookLine[]): string[] =>
  Array.from(chunked(lines, LINES_A_PAGE), (page) => JSON.stringify(page));

export function notBalanced(member: string): Finding {
  const message = `The books of member ${member} are not compared. Add it to CLEARPOST_STOCK_LOAN_MEMBERS, or check the number.`;
  return findings.warning('books-of-other-member', '', message);
}

export function waiting({ member, businessDate }: MemberDay): Finding {
  const message = `No positions of member ${member} are in for ${businessDate}. The books are compared when they are.`;
  return findings.warning('books-waiting', '', message);
}
