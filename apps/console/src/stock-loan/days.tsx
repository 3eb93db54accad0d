import type { Schemas } from '../api/types.js';
import { QueryLink } from '../blocks/links.js';
import { Status } from '../blocks/status.js';
import { type Column, figureColumn, moneyColumn } from '../blocks/table.js';
import { figure, money } from '../format/numbers.js';

type Day = Schemas['StockLoanDay'];

const CHECKS: Record<NonNullable<Day['notChecked']>[number], string> = {
  'carry-over': 'carry-over',
  'message-count': 'count of trades',
  eligibility: 'eligibility',
  prices: 'prices',
  books: 'books',
  'book-values': "the books' values",
};

const breaksColumn = (title: string, status: 'open' | 'explained'): Column<Day> => ({
  title,
  kind: 'number',
  cell: ({ member, businessDate, [`${status}Breaks` as const]: count }) =>
    count > 0 && (
      <QueryLink to="/stock-loan/breaks" query={{ status, member, businessDate }}>
        {figure(count)}
      </QueryLink>
    ),
});

/** Whose day it is, and whether it is proved. */
export const DAY_STATE: Column<Day>[] = [
  { title: 'Business date', cell: ({ businessDate }) => businessDate },
  { title: 'Member', cell: ({ member }) => member },
  {
    title: 'Status',
    cell: ({ status, pending }) => (pending ? <Status of="pending">Being balanced</Status> : <Status of={status} />),
  },
  breaksColumn('Open breaks', 'open'),
];

export const DAY_COLUMNS: Column<Day>[] = [
  ...DAY_STATE,
  breaksColumn('Explained', 'explained'),
  figureColumn('Trades', ({ trades }) => trades),
  figureColumn('Positions', ({ totals }) => totals?.positions),
  moneyColumn('On loan', ({ totals }) => totals?.loanValue),
  moneyColumn('Borrowed', ({ totals }) => totals?.borrowValue),
  {
    title: 'Net mark',
    kind: 'number',
    cell: ({ member, businessDate, totals }) =>
      totals && (
        <QueryLink to="/stock-loan/marks" query={{ member, businessDate }}>
          {money(totals.net)}
        </QueryLink>
      ),
  },
  {
    title: 'Notes',
    kind: 'prose',
    cell: ({ gaps, booksCompared, notChecked }) => (
      <>
        {gaps.map(({ key, message }) => (
          <div key={key}>
            <Status of="gap" tone="attention" /> {message}
          </div>
        ))}
        {booksCompared && (
          <div>Books compared{notChecked?.includes('book-values') && <b>, but not all their values</b>}</div>
        )}
        {!!notChecked?.length && <div>Not checked: {notChecked.map((check) => CHECKS[check]).join(', ')}</div>}
      </>
    ),
  },
];
