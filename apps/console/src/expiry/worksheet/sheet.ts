import { queries } from '../../api/client.js';
import type { Schemas } from '../../api/types.js';
import { accountName, joined } from '../../format/words.js';

export type Expiry = Schemas['Expiry'];
export type Line = Schemas['ExpiringPosition'];
export type Concern = Exclude<keyof Expiry['totals'], 'valueGivenUp' | 'lossTaken'>;

/** The part of a worksheet that is on show. */
export interface Sheet {
  date: string;
  member?: string;
}

export const LINES = '/v1/expiries/{date}/positions';

export const onDate = (date: string) => ({ params: { path: { date } } });

export const useExpiry = ({ date, member }: Sheet) =>
  queries.useQuery('get', '/v1/expiries/{date}', { params: { path: { date }, query: { member } } });

/** In order, from the last business date on. */
export const useExpiryDates = () =>
  queries.useQuery(
    'get',
    '/v1/expiries',
    { params: { query: { limit: 1000 } } },
    { select: ({ items }) => items.map(({ date }) => date) },
  );

/** Every series on a worksheet has the same date, so it goes unsaid. */
export const seriesName = ({ symbol, strike, kind }: Line['instrument']) => joined([symbol, strike, kind]);

export const lineName = ({ instrument, account }: Line) => `${seriesName(instrument)} in ${accountName(account)}`;

export const isReported = ({ members }: Expiry) => members.some(({ reported }) => reported);
