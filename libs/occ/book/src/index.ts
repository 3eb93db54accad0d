export {
  BOOK_DEFAULTS,
  type BookRules,
  checkAgainstBook,
  draw,
  drawOf,
  type Drawn,
  type Holding,
  isExercising,
  type Stake,
} from './checks.js';
export { type BookPosition, type ClearingAccount, expiryDay, positionKey } from './position.js';
export {
  isPositionTable,
  type PositionTable,
  readPositionTable,
  readSeriesRow,
  SERIES_COLUMNS,
} from './position-table.js';
export { isPriceTable, type PriceTable, readPriceTable } from './price-table.js';
export {
  type Close,
  type Delivery,
  isAdjusted,
  type Market,
  type Product,
  symbolsPricing,
  type Valuation,
  value,
} from './value.js';
export { type DatedTable, refuseBeyondMost } from './table.js';
export { FileBook } from './file-book.js';
