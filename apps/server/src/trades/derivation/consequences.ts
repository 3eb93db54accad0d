// What a change to a fill means for the journal, the exceptions and its allocations.
import { type Fill, type FillReport, whyStale } from '#libs/cfe';
import type { Cause } from '../../platform/exceptions/exceptions.service.js';
import type { Change } from '../../platform/journal/journal.service.js';
import type { FillChange } from './fill-rows.js';

export function entryOf({ id, before, after }: FillChange): Change {
  const { status, instrument, quantity, price } = after?.fill ?? {};
  return {
    subject: 'fill',
    subjectId: id,
    action: !after ? 'removed' : before ? 'changed' : 'received',
    member: (after ?? before)?.member ?? null,
    data: { status, instrument, quantity, price },
  };
}

export function troubleWith(fill: Fill | undefined): 'fill-conflict' | 'fill-unresolved' | undefined {
  if (fill?.status !== 'unresolved') return undefined;
  return fill.findings.some(({ code }) => code === 'fill-conflict') ? 'fill-conflict' : 'fill-unresolved';
}

export const causeOf = ({ id, after }: FillChange): Cause => ({
  key: id,
  message: `Fill ${id}: ${after?.fill.findings.map(({ message }) => message).join(' ')}`,
  member: after?.member,
  businessDate: after?.fill.tradeDate,
  subject: 'fill',
  subjectId: id,
});

export const unmatchedCause = ({ execId, time }: FillReport): Cause => ({
  key: execId,
  message: `Execution ${execId} was restated at ${time}, but has not been seen. Hand in the file that has it.`,
});

export function staleReason({ id, before, after }: FillChange): string | undefined {
  // An allocation written by hand can be there before its fill is ready, or even known.
  if (after?.fill.status === 'busted' && before?.fill.status !== 'busted') return `Fill ${id} was busted.`;
  return before && whyStale(before.fill, after?.fill);
}
