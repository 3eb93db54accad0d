import type { Series, SeriesChange } from '#libs/occ/series';

export type StoredChange = Omit<SeriesChange, keyof Series> & { fileId: string };

export interface SeriesRow extends Series {
  /** 0 for a future. */
  strike: string;
  changes: StoredChange[];
}

export const KEY = 'symbol, contract_date, kind, strike';

/** SQL: with `GROUP BY ${KEY}`, the columns of a `SeriesRow` but for its changes. */
export const SERIES = 'symbol, contract_date AS "contractDate", kind, strike';

/** SQL: the changes of a group, oldest first. */
export const CHANGES = `json_agg(json_strip_nulls(json_build_object(
  'exchange', exchange, 'action', action, 'activityDate', activity_date, 'effectiveDate', effective_date,
  'name', name, 'fileId', file_id::text)) ORDER BY activity_date, effective_date, exchange)`;

export const storedStrike = ({ strike = '0' }: Series): string => strike;

export const seriesOf = ({ symbol, contractDate, kind, strike }: Series): Series => ({
  symbol,
  contractDate,
  kind,
  strike: kind === 'future' ? undefined : strike,
});
