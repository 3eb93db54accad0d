import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { chicagoInstant } from '#libs/base/calendar';
import { isPriceTable, type PriceTable, readPriceTable } from '#libs/occ/book';
import { MessageStore } from '../../inbound/dds/message-store.service.js';
import type { MessageGroup } from '../../inbound/dds/withdrawn-messages.js';
import { FirmTable } from '../../inbound/tables/firm-table.entity.js';
import { FirmTables, type TableReader } from '../../inbound/tables/firm-tables.service.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import type { Transaction } from '../../platform/database/sql.js';
import { Caller } from '../../platform/http/caller.js';
import { decodeCursor, encodeCursor, Listing } from '../../platform/http/listing.js';
import { pageOfCloses } from './closes.js';
import { PriceQuery } from './prices.schemas.js';

/** Told, in the same transaction, that closes of this date or later have changed. */
type PriceListener = (tx: Transaction, from: string) => Promise<void>;

const MARKET_CLOSE = '15:00';

@Injectable()
export class Prices {
  private readonly listeners: PriceListener[] = [];

  private readonly reader: TableReader<PriceTable> = {
    kind: 'prices',
    recognises: isPriceTable,
    read: readPriceTable,
    describe: ({ closes }) => ({ members: [], count: closes.size }),
    store: (tx, table, stored) => this.store(tx, table, stored),
  };

  constructor(
    private readonly db: DataSource,
    private readonly tables: FirmTables,
    private readonly days: BusinessDays,
    messages: MessageStore,
  ) {
    tables.define(this.reader);
    messages.listen({
      stored: (tx, { changes }) => this.noteMessages(tx, changes),
      withdrawn: (tx, { groups }) => this.noteMessages(tx, groups),
    });
  }

  listen(listener: PriceListener): void {
    this.listeners.push(listener);
  }

  handIn(caller: Caller, file: SpooledFile, businessDate?: string): Promise<FirmTable> {
    return this.tables.handIn(this.reader, caller, file, businessDate);
  }

  list(query: PriceQuery) {
    const { businessDate = this.days.current(), symbol } = query;
    return new Listing(query, async (limit, cursor) => {
      const page = await pageOfCloses(
        this.db.manager,
        businessDate,
        symbol,
        cursor && decodeCursor(cursor, 1)[0],
        limit + 1,
      );
      return {
        items: page
          .slice(0, limit)
          .map((price) => ({ ...price, estimate: price.source !== 'occ', stale: price.date < businessDate })),
        nextCursor: page.length > limit ? encodeCursor([page[limit - 1]?.symbol]) : null,
      };
    });
  }

  /** A table adds to the day's earlier ones, and takes their place symbol by symbol. */
  private async store(
    tx: Transaction,
    { closes }: PriceTable,
    { id, businessDate, receivedAt }: FirmTable,
  ): Promise<void> {
    await tx.query(
      `INSERT INTO table_prices SELECT symbol, $3, close, $4, $5 FROM unnest($1::text[], $2::numeric[]) AS given (symbol, close) ORDER BY 1
       ON CONFLICT (symbol, date) DO UPDATE SET close = excluded.close, table_id = excluded.table_id, is_intraday = excluded.is_intraday`,
      [
        [...closes.keys()],
        [...closes.values()],
        businessDate,
        id,
        receivedAt < chicagoInstant(businessDate, MARKET_CLOSE),
      ],
    );
    await this.tell(tx, businessDate);
  }

  private async noteMessages(tx: Transaction, changes: MessageGroup[]): Promise<void> {
    const [first] = changes
      .flatMap(({ type, businessDate }) => (type === 'security-price' && businessDate) || [])
      .sort();
    // A price may be of the day before the report that has it.
    if (first) await this.tell(tx, this.days.calendar.previous(first));
  }

  private async tell(tx: Transaction, from: string): Promise<void> {
    for (const listener of this.listeners) await listener(tx, from);
  }
}
