export interface Series {
  symbol: string;
  kind: 'call' | 'put' | 'future';
  contractDate: string;
  /** A canonical decimal. A future has none. */
  strike?: string;
}

/** What one exchange did with one series. */
export interface SeriesChange extends Series {
  exchange: string;
  action: 'add' | 'delete' | 'modify';
  /** When the change was recorded. */
  activityDate: string;
  /** When it takes effect: the listing or delisting date, or the activity date where the line has none. */
  effectiveDate: string;
  name?: string;
}
