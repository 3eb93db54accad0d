import { compareText, groupBy } from '#libs/base/collections';
import { Decimal } from '#libs/base/decimal';
import type { MarkTotal } from '#libs/occ/reconcile';
import { totalOf } from '../results/totals.js';
import type { MarkQuery } from './days.schemas.js';

/** One day's marks, added up and ordered as asked. */
export function arrange(marks: MarkTotal[], { by, order }: Pick<MarkQuery, 'by' | 'order'>) {
  const subjectOf = ({ account, counterparty }: MarkTotal) => ({
    member: account.member,
    account: by === 'counterparty' ? null : account,
    counterparty: by === 'account' ? null : counterparty,
  });
  const lines = [...groupBy(marks, (mark) => JSON.stringify(subjectOf(mark)))]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, group]) => ({ ...subjectOf(group[0]!), ...totalOf(group) }));
  return order === 'name' ? lines : lines.sort((a, b) => Decimal.abs(b.net).comparedTo(Decimal.abs(a.net)));
}
