import type { Schemas } from '../api/types.js';
import { BUSINESS_DATE, SYMBOL } from '../blocks/filters.js';
import { List } from '../blocks/list.js';
import { Status } from '../blocks/status.js';
import { type Column, moneyColumn } from '../blocks/table.js';
import { money } from '../format/numbers.js';
import { BookPage } from './book-page.js';

const SOURCES = { occ: 'OCC', table: 'Our table' };

const COLUMNS: Column<Schemas['ClosingPrice']>[] = [
  { title: 'Symbol', cell: ({ symbol }) => symbol },
  moneyColumn('Close', ({ close }) => close),
  {
    title: 'Source',
    cell: ({ source, estimate }) => (
      <>
        {SOURCES[source]} {estimate && <Status of="estimate" tone="waiting" />}
      </>
    ),
  },
  {
    title: 'Date',
    cell: ({ date, stale }) => (
      <>
        {date} {stale && <Status of="earlier-day" tone="attention" />}
      </>
    ),
  },
  {
    title: 'It outranks',
    kind: 'prose',
    cell: ({ others }) => others.map(({ source, close }) => `${SOURCES[source]}: ${money(close)}`).join(', '),
  },
];

export const PricesPage = () => (
  <BookPage title="Closing prices" about="OCC's own close decides at expiry. Any other is an estimate.">
    <List
      path="/v1/prices"
      label="Prices"
      filters={[SYMBOL, BUSINESS_DATE]}
      columns={COLUMNS}
      empty="No close is known. Hand in a table of prices."
    />
  </BookPage>
);
