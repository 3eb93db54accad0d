import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { standingOn } from '#libs/occ/series';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { rows } from '../../platform/database/sql.js';
import { decodeCursor, encodeCursor, Listing, orBadCursor } from '../../platform/http/listing.js';
import { CHANGES, KEY, SERIES, seriesOf, type SeriesRow } from './series-rows.js';
import type { SeriesQuery } from './series.schemas.js';

const PAGE = `
  SELECT ${SERIES}, ${CHANGES} AS changes FROM series_changes
  WHERE ($1::text IS NULL OR symbol = $1) AND ($2::date IS NULL OR contract_date = $2)
    AND ($3::text IS NULL OR kind = $3) AND ($4::numeric IS NULL OR strike = $4)
    AND ($7::text IS NULL OR (${KEY}) > ($7, $8, $9, $10))
  GROUP BY ${KEY} HAVING $5::text IS NULL OR bool_or(exchange = $5) ORDER BY ${KEY} LIMIT $6`;

@Injectable()
export class SeriesService {
  constructor(
    private readonly db: DataSource,
    private readonly days: BusinessDays,
  ) {}

  list(query: SeriesQuery) {
    const { symbol, contractDate, kind, strike, exchange, on = this.days.current() } = query;
    return new Listing(query, async (limit, cursor) => {
      const after = cursor ? decodeCursor(cursor, 4) : [null, null, null, null];
      const parameters = [symbol, contractDate, kind, strike, exchange, limit + 1, ...after];
      const found = await rows<SeriesRow>(this.db.manager, PAGE, parameters).catch(orBadCursor(cursor));
      const last = found.length > limit ? found[limit - 1] : undefined;
      return {
        items: found.slice(0, limit).map((row) => viewOf(row, on)),
        nextCursor: last ? encodeCursor([last.symbol, last.contractDate, last.kind, last.strike]) : null,
      };
    });
  }
}

const viewOf = ({ changes, ...series }: SeriesRow, date: string) => ({
  ...seriesOf(series),
  ...standingOn(date, changes),
  name: changes.findLast(({ name }) => name)?.name,
  changes,
});
