import { Decimal } from '#libs/base/decimal';
import type { MarkTotal } from '#libs/occ/reconcile';

export type Totals = Omit<MarkTotal, 'account' | 'counterparty'>;

export function totalOf(parts: readonly Totals[]): Totals {
  const sum = (figure: keyof Totals) =>
    parts.reduce((total, part) => total.plus(part[figure]), new Decimal(0)).toString();
  return {
    positions: Number(sum('positions')),
    loanValue: sum('loanValue'),
    borrowValue: sum('borrowValue'),
    reported: sum('reported'),
    loans: sum('loans'),
    borrows: sum('borrows'),
    net: sum('net'),
  };
}
