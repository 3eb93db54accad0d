import { reconcileDays } from '#libs/occ/reconcile';

/** Tuesday, Wednesday, the Friday after Thanksgiving, and Monday. */
export const [TUE, WED, FRI, MON] = ['2026-11-24', '2026-11-25', '2026-11-27', '2026-11-30'];
export const [IBM, AET, NEW] = ['459200101', '00817Y108', '00817Y109'];
export const MEMBER = { member: '00608' };

const HELD = { accountType: 'C', subAccount: '', counterparty: '0549', cusip: IBM };
let serial = 0;
const nextId = () => String(++serial).padStart(6, '0');

/** A loan at 10 dollars whose values and mark follow from its quantities, unless told otherwise. */
export function loan(start, end, { prior = 10, price = 10, settled = (end - start) * prior, ...more } = {} as object) {
  return {
    ...HELD,
    reportId: nextId(),
    ...{ startLoan: start, endLoan: end, startBorrow: 0, endBorrow: 0 },
    priorPrice: `${prior}`,
    price: `${price}`,
    startValue: `${start * prior}`,
    endValue: `${end * price}`,
    mark: `${end * price - start * prior - settled}`,
    ...more,
  };
}

export const borrow = (start, end, more = {}) => ({
  ...loan(start, end, more),
  ...{ startLoan: 0, endLoan: 0, startBorrow: start, endBorrow: end },
});

/** A new loan, or with a negative quantity a return. */
export const trade = (quantity, more = {}) => ({
  ...HELD,
  reportId: nextId(),
  tradeId: nextId(),
  tradeDate: WED,
  direction: 'loan',
  isReturn: quantity < 0,
  isReclaim: false,
  quantity: Math.abs(quantity),
  settlementValue: `${Math.abs(quantity) * 10}`,
  ...more,
});

export const reclaimOf = (original) => ({ ...original, reportId: nextId(), isReclaim: true });

export const adjustment = (before, after, more = {}) => ({
  ...HELD,
  reportId: nextId(),
  newCusip: IBM,
  ...{ beforeLoan: before, afterLoan: after, beforeBorrow: 0, afterBorrow: 0 },
  priorPrice: '10',
  price: '10',
  ...more,
});

export const booked = (quantity, more = {}) => ({ ...HELD, direction: 'loan', quantity, ...more });

export const day = (businessDate, positions, more = {}) => ({ businessDate, positions, trades: [], ...more });

export const results = (days, options = {}) => reconcileDays(days, { ...MEMBER, ...options });
export const breaks = (days, options?) => results(days, options).flatMap((result) => result.breaks);
export const gaps = (days) => results(days).flatMap((result) => result.gaps);

/** Every break as "date kind expected actual", and every gap as "date kind". */
export const found = (days, options?) =>
  results(days, options)
    .flatMap((result) => [...result.breaks, ...result.gaps])
    .map(({ businessDate, kind, expected, actual }) => [businessDate, kind, expected, actual].join(' ').trim());
