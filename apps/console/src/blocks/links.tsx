import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { urlOf } from '../api/client.js';

const under = (path: string) => (id: string) => `${path}/${encodeURIComponent(id)}`;

function stockLoanDay(id: string): string {
  const [through, member] = id.split('/');
  return urlOf('/stock-loan', { member, through });
}

/** The page of each subject that an exception or the audit trail can name. */
const PAGES = new Map<string, (id: string) => string>([
  ['instruction', under('/instructions')],
  ['upload', under('/uploads')],
  ['batch', under('/batches')],
  ['expiry', under('/expiries')],
  ['firm-table', () => '/positions/tables'],
  ['fill', under('/fills')],
  ['allocation-group', under('/fills/allocations')],
  ['reject', under('/rejects')],
  ['give-up', under('/give-ups')],
  ['acknowledgement', under('/acknowledgements')],
  ['stock-loan-break', under('/stock-loan/breaks')],
  ['stock-loan-books', () => '/stock-loan/books'],
  ['stock-loan-day', stockLoanDay],
  ['webhook', () => '/admin/webhooks'],
  ['notice-channel', () => '/admin/notices'],
  ['dds-file', under('/dds/files')],
  ['dds-message', under('/dds/messages')],
]);

export const pageOf = (subject: string | null, id: string | null) =>
  subject && id ? PAGES.get(subject)?.(id) : undefined;

interface Props {
  subject: string;
  id: string | null | undefined;
  children?: ReactNode;
}

export function SubjectLink({ subject, id, children = id }: Props) {
  if (!id) return null;
  const page = pageOf(subject, id);
  return page ? <Link to={page}>{children}</Link> : children;
}

export const QueryLink = ({ to, query, children }: { to: string; query: object; children: ReactNode }) => (
  <Link to={urlOf(to, query)}>{children}</Link>
);
