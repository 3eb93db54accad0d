import { DateTime } from 'luxon';
import { CHICAGO } from '#libs/base/calendar';
import { counted } from '#libs/base/findings';
import { declaredKinds, URGENCIES, type Urgency } from '../../platform/exceptions/exception-kind.js';
import type { ExceptionEntity } from '../../platform/exceptions/exception.entity.js';

export type Noticed = Pick<
  ExceptionEntity,
  'id' | 'kind' | 'urgency' | 'status' | 'message' | 'member' | 'raisedAt' | 'dismissedBy' | 'dismissalReason'
>;

/** One message, in words that suit every channel. Only an item's `text` may hold what a user or a file said. */
export interface Notice {
  /** The same when it is sent again. */
  id: string;
  /** The notices whose exceptions have ended. Empty when it tells of new ones. */
  ends: string[];
  urgency: Urgency;
  title: string;
  items: { heading: string; text: string; runbook?: string; link?: string }[];
  /** Of the exceptions that are not listed. */
  more?: string;
  link?: string;
}

// Ten items of this length fit every channel's limits.
const MOST_ITEMS = 10;
const LONGEST_TEXT = 500;

interface Context {
  id: string;
  ends?: string[];
  publicUrl?: string;
}

/** `exceptions` are all open or all ended, and there is at least one. */
export function noticeOf(exceptions: Noticed[], { id, ends = [], publicUrl }: Context): Notice {
  const sorted = exceptions.toSorted((a, b) => rankOf(a) - rankOf(b) || Number(a.id) - Number(b.id));
  const first = sorted[0]!;
  const linkTo = (path: string) => publicUrl && new URL(path, publicUrl).href;
  const items = sorted.slice(0, MOST_ITEMS).map((exception, index, listed) => ({
    heading: `${headingOf(exception)} (exception ${exception.id}, raised ${inChicago(exception.raisedAt)})`,
    text: textOf(exception),
    runbook: listed.findIndex(({ kind }) => kind === exception.kind) === index ? runbookFor(exception) : undefined,
    link: linkTo(`/exceptions/${exception.id}`),
  }));
  const isAlone = sorted.length === 1;
  return {
    id,
    ends,
    urgency: first.urgency,
    title: `Clearpost: ${isAlone ? headingOf(first) : summaryOf(sorted)}`,
    items,
    more: sorted.length > MOST_ITEMS ? `And ${sorted.length - MOST_ITEMS} more.` : undefined,
    link: isAlone ? items[0]?.link : linkTo('/exceptions'),
  };
}

export function testNotice(channel: string, { id, publicUrl }: Context): Notice {
  const link = publicUrl && new URL('/exceptions', publicUrl).href;
  const text = `An admin has tested the channel ${channel}. Nothing is wrong.`;
  return {
    id,
    ends: [],
    urgency: 'normal',
    title: 'Clearpost: test notice',
    items: [{ heading: 'Test', text, link }],
    link,
  };
}

const rankOf = ({ urgency }: Noticed) => URGENCIES.indexOf(urgency);

const runbookFor = ({ kind, status }: Noticed) =>
  status === 'open' ? declaredKinds().find(({ name }) => name === kind)?.runbook : undefined;

const inChicago = (at: Date) => `${DateTime.fromJSDate(at, { zone: CHICAGO }).toFormat('yyyy-MM-dd HH:mm')} in Chicago`;

function headingOf({ status, urgency, kind, member }: Noticed): string {
  const whose = member && /^\d+$/.test(member) ? ` for member ${member}` : '';
  return `[${status === 'open' ? urgency : status}] ${kind}${whose}`;
}

function summaryOf(exceptions: Noticed[]): string {
  if (exceptions[0]?.status !== 'open') return `${counted(exceptions.length, 'exception')} have ended`;
  const counts = URGENCIES.map((of) => [exceptions.filter(({ urgency }) => urgency === of).length, of] as const);
  const parts = counts.filter(([count]) => count).map((part) => part.join(' '));
  return `${counted(exceptions.length, 'new exception')} (${parts.join(', ')})`;
}

function textOf({ message, status, dismissedBy, dismissalReason }: Noticed): string {
  if (status !== 'dismissed') return oneLine(message, LONGEST_TEXT);
  const half = LONGEST_TEXT / 2;
  return `${oneLine(message, half)} ${oneLine(`Dismissed by ${dismissedBy}: ${dismissalReason}`, half)}`;
}

/** On one line, so that it cannot pass for another item, and never cut within a character. */
export function oneLine(text: string, longest: number): string {
  const line = text.replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, ' ').trim();
  return line.length > longest ? `${line.slice(0, longest - 1).replace(/\p{Surrogate}$/u, '')}…` : line;
}
