import type { CalendarOptions } from '#libs/base/calendar';
import type { StockLoanOptions } from '#libs/occ/reconcile';
import { rows, type Transaction } from '../../platform/database/sql.js';
import type { StockLoanSettings } from '../ledger/stock-loan.settings.js';

/** The settings on which results depend. Stored, so that nodes whose settings differ for a while still balance alike. */
export interface Rules {
  stockLoan: StockLoanSettings['stockLoan'];
  calendar: CalendarOptions;
}

export const rulesOf = ({ stockLoan }: StockLoanSettings, { openDays, closedDays }: CalendarOptions): Rules => ({
  stockLoan,
  calendar: { openDays, closedDays },
});

export const optionsFor = (member: string, { members, ...balancing }: Rules['stockLoan']): StockLoanOptions => ({
  ...balancing,
  member,
});

export const checksPrices = ({ marking }: Rules['stockLoan']): boolean => Object.keys(marking).length > 0;

/** True if they differ from those in force so far. */
export async function putInForce(tx: Transaction, rules: Rules): Promise<boolean> {
  const changed = await rows(
    tx,
    `INSERT INTO stock_loan_rules AS stored (rules) VALUES ($1)
     ON CONFLICT (is_only) DO UPDATE SET rules = excluded.rules WHERE stored.rules <> excluded.rules RETURNING 1`,
    [JSON.stringify(rules)],
  );
  return changed.length > 0;
}

export async function rulesInForce(tx: Transaction): Promise<Rules> {
  const [stored] = await rows<{ rules: Rules }>(tx, 'SELECT rules FROM stock_loan_rules');
  return stored!.rules;
}
