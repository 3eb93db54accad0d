import type { Schemas } from '../api/types.js';
import { BUSINESS_DATE, MEMBER, SYMBOL } from '../blocks/filters.js';
import { List } from '../blocks/list.js';
import { Status } from '../blocks/status.js';
import { type Column, figureColumn } from '../blocks/table.js';
import { accountName, instrumentName } from '../format/words.js';
import { BookPage } from './book-page.js';
import { bookName } from './books.js';

const COLUMNS: Column<Schemas['Position']>[] = [
  { title: 'Instrument', cell: ({ instrument }) => instrumentName(instrument) },
  { title: 'Account', cell: ({ account }) => accountName(account) },
  figureColumn('Long', ({ long }) => long),
  figureColumn('Short', ({ short }) => short),
  { title: 'Source', cell: ({ source, date }) => bookName(source, date) },
  figureColumn("OCC's long", ({ occ }) => occ?.long),
  figureColumn("OCC's short", ({ occ }) => occ?.short),
  {
    title: "Against OCC's report",
    cell: ({ occ, differs }) =>
      occ && (
        <>
          {differs ? <Status of="differs" tone="attention" /> : <Status of="agrees" tone="good" />} {occ.date}
        </>
      ),
  },
];

const LIST = { path: '/v1/positions' as const, columns: COLUMNS, filters: [SYMBOL, MEMBER, BUSINESS_DATE] };

export const HeldPositionsPage = () => (
  <BookPage
    title="Option and futures positions"
    about="Instructions are checked against these: our table for the date, or else OCC's last report."
  >
    <List
      {...LIST}
      label="Positions"
      empty="No positions are known, so no instruction is checked against them. Hand in the day's table."
    />
  </BookPage>
);

export const DifferencesPage = () => (
  <BookPage
    title="Differences from OCC's positions"
    about="Where our table and OCC's last report disagree. A report of an earlier date lacks the day's trades."
  >
    <List
      {...LIST}
      query={{ differs: 'true' }}
      label="Differences"
      empty="No difference is known. Only a member with both a table and a report is compared."
    />
  </BookPage>
);
