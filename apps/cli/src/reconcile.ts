import { Calendar } from '#libs/base/calendar';
import { counted, type Finding, hasErrors, quoted } from '#libs/base/findings';
import {
  attachBooks,
  type Books,
  type Day,
  type DayResult,
  type DdsFile,
  type FileFinding,
  mistypedCusips,
  OPTIONAL_CHECKS,
  readBooks,
  readDdsFiles,
  reconcileDays,
  type StockLoanOptions,
  type StockLoanSettings,
  stockLoanSettings,
} from '#libs/occ/reconcile';
import { EXIT, UsageError } from './exit.js';
import { keepHeapSmall } from './heap.js';
import { type Input, openInput } from './input.js';
import { printFindings } from './print-findings.js';
import { printJson } from './print.js';

export interface ReconcileFlags extends Partial<Omit<StockLoanSettings, 'marking'>> {
  member: string;
  json?: boolean;
  books?: string;
  corrected?: string[];
  marking?: string[];
  openDay?: string[];
  closedDay?: string[];
}

export async function reconcileFiles(paths: string[], flags: ReconcileFlags): Promise<number> {
  keepHeapSmall();
  const { corrected = [] } = flags;
  const options = optionsOf(flags);
  const calendar = calendarOf(flags);
  if ([...paths, ...corrected, flags.books].filter((path) => path === '-').length > 1)
    throw new UsageError('standard input can be read only once');
  const books = flags.books === undefined ? undefined : await openInput(flags.books);
  const read = books && { input: books, ...(await readBooks(books.source)) };

  const received = await readDdsFiles(opened(paths, corrected), options.member);
  const booked = read ? withBooks(received.days, read, options.member) : { days: received.days, findings: [] };
  const results = reconcileDays(booked.days, options, calendar);
  const findings = [...received.findings, ...booked.findings];

  const breaks = results.flatMap((result) => result.breaks);
  const gaps = results.flatMap((result) => result.gaps);
  const balanced = !breaks.length && !gaps.length && !hasErrors(findings);
  const days = results.map(({ businessDate, status }) => ({ businessDate, status }));
  const notChecked = notCheckedIn(results);
  if (flags.json) printJson({ member: options.member, balanced, days, breaks, gaps, findings, notChecked });
  else await print(results, findings);
  return balanced ? EXIT.fine : EXIT.errorsFound;
}

/** Each check that some day went without, and those days. */
const notCheckedIn = (results: DayResult[]) =>
  Object.entries(OPTIONAL_CHECKS).flatMap(([check, words]) => {
    const days = results.filter(({ notChecked }) => notChecked.some((one) => one === check));
    return days.length
      ? { check, message: `Not checked: ${words}.`, businessDates: days.map((day) => day.businessDate) }
      : [];
  });

function optionsOf({
  member,
  marking = [],
  tolerance,
  adjustmentTiming,
  borrowSign,
  markFormula,
}: ReconcileFlags): StockLoanOptions {
  if (!/^\d{1,5}$/.test(member))
    throw new UsageError(`--member ${quoted(member)}: give up to five digits, such as 00608`);
  const elections = marking.map((election) => {
    const [, counterparty, percent, step] = /^(\d{1,8}|\*)=([\d.]+)%?:([\d.]+)$/.exec(election) ?? [];
    if (!counterparty)
      throw new UsageError(`--marking ${quoted(election)}: give DTCC-NUMBER=PERCENT:STEP, such as 0549=102:0.25`);
    return [counterparty, { percent, step }] as const;
  });
  const chosen = { tolerance, marking: Object.fromEntries(elections), adjustmentTiming, borrowSign, markFormula };
  const { data, error } = stockLoanSettings.safeParse(chosen);
  if (error) throw new UsageError(error.issues.map(({ path, message }) => `--${path.join(' ')}: ${message}`).join(' '));
  return { ...data, member: member.padStart(5, '0') };
}

function calendarOf({ openDay, closedDay }: ReconcileFlags): Calendar {
  try {
    return new Calendar({ openDays: openDay, closedDays: closedDay });
  } catch (error) {
    throw error instanceof RangeError ? new UsageError(error.message) : error;
  }
}

/** One at a time: a year of files is more than a process may hold open. */
async function* opened(paths: string[], corrected: string[]): AsyncGenerator<DdsFile> {
  for (const path of new Set([...paths, ...corrected]))
    yield { ...(await openInput(path)), isCorrected: corrected.includes(path) };
}

/** Books with an error in them are not compared: each line lost would look like a break. */
function withBooks(days: Day[], books: Books & { input: Input }, member: string) {
  const atOcc = new Set(days.flatMap(({ positions = [] }) => positions.map(({ cusip }) => cusip)));
  const found = [...books.findings, ...mistypedCusips(books.doubtfulCusips, atOcc)];
  const attached = hasErrors(found) ? { days, findings: [] } : attachBooks(days, books.lines, member);
  const findings = [...found, ...attached.findings].map((finding) => ({ file: books.input.name, ...finding }));
  return { days: attached.days, findings };
}

async function print(results: DayResult[], findings: FileFinding[]): Promise<void> {
  for (const finding of findings) await printFindings({ name: finding.file || 'clearpost' }, [finding]);
  for (const { businessDate, status, breaks, gaps, notChecked } of results) {
    const exceptions = [...gaps, ...breaks].map(({ kind, message }): Finding => ({
      severity: 'error',
      code: kind,
      path: '',
      message,
    }));
    await printFindings({ name: businessDate }, exceptions, process.stdout);
    const remarks = [
      status === 'provisional' ? 'provisional until its positions are in' : status,
      breaks.length && counted(breaks.length, 'break'),
      gaps.length && counted(gaps.length, 'gap'),
      notChecked.includes('book-values') && "but the books' values were not compared",
    ];
    console.log(`${businessDate}: ${remarks.filter(Boolean).join(', ')}`);
  }
  for (const { message, businessDates } of notCheckedIn(results)) {
    const [first, ...more] = businessDates;
    console.log(`${message} (${first}${more.length ? ` and ${counted(more.length, 'more day')}` : ''})`);
  }
  if (hasErrors(findings)) console.log('The input has errors, so this result is not complete.');
}
