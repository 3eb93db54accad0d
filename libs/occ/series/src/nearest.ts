import { Decimal } from '#libs/base/decimal';
import type { Series } from './series.js';

/** The `count` values closest to `target`, in rising order. Of two that are as close, the lower wins. */
function closest(values: string[], target: string, count: number, measure: (value: string) => Decimal): string[] {
  const from = measure(target);
  return [...new Set(values)]
    .filter((value) => value !== target)
    .map((value) => ({ value, apart: measure(value).minus(from) }))
    .sort((a, b) => a.apart.abs().comparedTo(b.apart.abs()) || a.apart.comparedTo(b.apart))
    .slice(0, count)
    .sort((a, b) => a.apart.comparedTo(b.apart))
    .map(({ value }) => value);
}

/**
 * What may have been meant by a series that is not listed: other strikes on its date, and other dates for its strike.
 * Where no date has that strike, the dates are those of any strike.
 */
export function nearestSeries(wanted: Series, listed: readonly Series[], count = 3) {
  const alike = listed.filter(({ symbol, kind }) => symbol === wanted.symbol && kind === wanted.kind);
  const strikes = alike.flatMap(({ contractDate, strike }) => (contractDate === wanted.contractDate && strike) || []);
  const sameStrike = alike.filter(({ strike }) => strike === wanted.strike);
  const dates = (sameStrike.length > 0 ? sameStrike : alike).map(({ contractDate }) => contractDate);
  return {
    strikes: wanted.strike ? closest(strikes, wanted.strike, count, (strike) => new Decimal(strike)) : [],
    contractDates: closest(dates, wanted.contractDate, count, (date) => new Decimal(Date.parse(date))),
  };
}
