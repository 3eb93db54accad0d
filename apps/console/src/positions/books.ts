import { queries } from '../api/client.js';
import type { Schemas } from '../api/types.js';

/** Which members' positions are known, and from where. Undefined until the server has said. */
export const useBooks = (businessDate?: string) =>
  queries.useQuery('get', '/v1/positions/books', { params: { query: { businessDate, limit: 1000 } } }).data?.items;

export const bookName = (source: Schemas['PositionBook']['source'], date: string | null) =>
  `${source === 'firm' ? 'Our table' : "OCC's report"} of ${date}`;
