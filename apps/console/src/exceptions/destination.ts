import { urlOf } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { pageOf } from '../blocks/links.js';

/** The rows of the worksheet that each kind is about. */
const CONCERNS = new Map([
  ['expiry-outcome-changed', 'changed'],
  ['expiry-not-as-wanted', 'needsDeclaration,conflict'],
  ['expiry-undecided', 'undecidedAtRisk'],
  ['expiry-unsettled', 'needsDeclaration,declared,uncertain'],
  ['expiry-prices-early', 'onIntradayPrice'],
  ['expiry-differs', 'differences'],
]);

/** The page on which an exception is dealt with. It is usually that of its subject. */
export function destinationOf(exception: Schemas['Exception']): string {
  const { kind, subject, subjectId, member, businessDate } = exception;
  const page = pageOf(subject, subjectId);
  if (kind === 'reject-open' && subject === 'batch') return urlOf('/rejects', { batchId: subjectId });
  if (kind.startsWith('answer-') && subject === 'dds-file') return urlOf('/acknowledgements', { fileId: subjectId });
  if (kind === 'instructions-unanswered' && page) return urlOf(page, { status: 'sent' });
  if (kind === 'contra-unanswered' && page) return urlOf(page, { status: 'pending-contra' });
  if (kind === 'instructions-waiting') return urlOf('/instructions', { status: 'pending-approval', member });
  if (kind === 'stock-loan-breaks') return urlOf('/stock-loan/breaks', { member, businessDate });
  if (kind.startsWith('expiry-'))
    return urlOf(pageOf('expiry', businessDate) ?? '/expiries', { member, concern: CONCERNS.get(kind) });
  if (page) return page;
  if (kind === 'instruction-late') return urlOf('/instructions', { status: 'pending-approval', member });
  if (kind === 'cut-off-at-risk' || kind === 'sending-paused')
    return urlOf('/instructions', { status: 'pending-approval,queued,batched', member, businessDate });
  if (kind === 'give-up-waiting') return urlOf('/give-ups', { member, businessDate });
  if (kind === 'audit-trail-broken') return '/admin/audit';
  if (kind.startsWith('dds-')) return '/dds/files';
  if (kind.startsWith('fill-')) return '/fills';
  // What is mended outside the console is dismissed there.
  return urlOf('/exceptions', { kind });
}
