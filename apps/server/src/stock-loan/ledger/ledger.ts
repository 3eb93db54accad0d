import type { DataSource } from 'typeorm';
import { compareText } from '#libs/base/collections';
import type { DdsRecord, DdsType } from '#libs/occ/dds';
import { type BookEntry, type Contribution, contributionOf, type Day, dayOf } from '#libs/occ/reconcile';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { type Holding, holdingsOf, isHeld } from './holdings.js';

const MESSAGES_AT_ONCE = 1000;

interface Narrowing {
  /** Given, only messages in these securities are read. */
  cusips?: ReadonlySet<string>;
  /** Given with `cusips`, most messages with other counterparties are left out. */
  counterparty?: string;
}

/** One member's stored messages as the engine takes them, all as of one moment. */
export class Ledger {
  readonly held: Holding[];

  private constructor(
    private readonly tx: Transaction,
    readonly member: string,
    readonly holdings: Holding[],
  ) {
    this.held = holdings.filter(isHeld);
  }

  static read<T>(db: DataSource, member: string, work: (ledger: Ledger) => Promise<T>): Promise<T> {
    return db.transaction('REPEATABLE READ', async (tx) => {
      // A cursor is otherwise planned for its first rows, and may scan all of history for them.
      await tx.query('SET LOCAL cursor_tuple_fraction = 1');
      return work(new Ledger(tx, member, await holdingsOf(tx, member)));
    });
  }

  on(date: string): Holding | undefined {
    return this.holdings.find(({ businessDate }) => businessDate === date);
  }

  async positions(date: string, only?: Narrowing): Promise<Day['positions']> {
    if (!this.on(date)?.hasPositions) return undefined;
    return (await this.own(date, 'stock-loan-position', only)).positions ?? [];
  }

  async trades(date: string, only?: Narrowing): Promise<Day['trades']> {
    if (!this.on(date)?.hasTrades) return undefined;
    return (await this.own(date, 'stock-loan-trade', only)).trades ?? [];
  }

  /** A day with its adjustments alone. They are few, and say which other securities bear on one. */
  async adjusted(businessDate: string): Promise<Day> {
    if (!this.on(businessDate)?.hasAdjustments) return { businessDate };
    return { businessDate, adjustments: (await this.own(businessDate, 'stock-loan-adjustment')).adjustments };
  }

  async messageCount(date: string): Promise<Day['messageCount']> {
    const { messageCount } = await this.gather(date, 'end-of-day');
    return messageCount && { sent: messageCount.sent, received: this.on(date)?.allTrades ?? 0 };
  }

  async eligible(date: string): Promise<Day['eligible']> {
    return (await this.gather(date, 'eligible-security')).eligible;
  }

  async closes(date: string): Promise<Day['closes']> {
    return (await this.gather(date, 'security-price')).closes;
  }

  async books(date: string): Promise<Day['books']> {
    const select = 'SELECT entries FROM stock_loan_book_pages WHERE business_date = $1 AND member = $2';
    const pages = await rows<{ entries: BookEntry[] }>(this.tx, select, [date, this.member]);
    return pages.length ? pages.flatMap(({ entries }) => entries) : undefined;
  }

  /** The new loans and returns before a date that have these ids. */
  originals(tradeIds: string[], before: string): Promise<{ tradeId: string; businessDate: string }[]> {
    return rows(
      this.tx,
      `SELECT trade_id AS "tradeId", business_date AS "businessDate"
       FROM unnest($1::text[]) AS wanted, LATERAL (
         SELECT * FROM dds_messages WHERE trade_id = wanted COLLATE "C" OFFSET 0) AS trades
       WHERE status = 'current' AND business_date < $2 AND $3 = ANY(members) AND record ->> 'reclaim' = 'false'`,
      [tradeIds, before, this.member],
    );
  }

  /**
   * The securities of the next so many positions of one day and trades of others, in order, repeats included.
   * It reads an index alone, so other messages that were stored among them are counted too.
   */
  async cusipsFrom(first: string, positionsOf: string, tradesOf: string[], limit: number): Promise<string[]> {
    const spans = [await this.spanOf(positionsOf, 'stock-loan-position')];
    for (const date of tradesOf) spans.push(await this.spanOf(date, 'stock-loan-trade'));
    const select = 'SELECT cusip FROM dds_messages WHERE cusip >= $1 AND id BETWEEN $2 AND $3 ORDER BY cusip LIMIT $4';
    const cusips: string[] = [];
    for (const span of spans)
      for (const { cusip } of await rows<{ cusip: string }>(this.tx, select, [first, ...span, limit]))
        cusips.push(cusip);
    return cusips.sort(compareText).slice(0, limit);
  }

  /** With these bounds, the index of securities finds a day's messages without reading those of all other days. */
  private async spanOf(date: string, type: DdsType): Promise<[first: string, last: string]> {
    // Ordered by date too, or the planner may walk the primary key through all of history to reach the day.
    const end = (order: string) =>
      `(SELECT id FROM dds_messages WHERE business_date = ANY($1) AND type = $2
        ORDER BY business_date ${order}, id ${order} LIMIT 1)`;
    const select = `SELECT coalesce(${end('ASC')}, 0) AS first, coalesce(${end('DESC')}, 0) AS last`;
    const [span] = await rows<{ first: string; last: string }>(this.tx, select, [[date], type]);
    return [span!.first, span!.last];
  }

  private async own(date: string, type: DdsType, { cusips, counterparty }: Narrowing = {}): Promise<Day> {
    if (!cusips) return this.gather(date, type, 'dds_messages', '$3 = ANY(members)', this.member);
    if (!cusips.size) return { businessDate: date };
    const inSecurities = `unnest($4::text[]) AS wanted, LATERAL (
      SELECT * FROM dds_messages WHERE cusip = wanted COLLATE "C" AND id BETWEEN $5 AND $6 OFFSET 0) AS messages`;
    const values = [
      this.member,
      [...cusips],
      ...(await this.spanOf(date, type)),
      counterparty ? `"${counterparty}"` : '',
    ];
    return this.gather(date, type, inSecurities, '$3 = ANY(members) AND strpos(record::text, $7) > 0', ...values);
  }

  /** Keeps only what balancing needs of each record, and never holds many whole. */
  private async gather(
    date: string,
    type: DdsType,
    source = 'dds_messages',
    condition = 'true',
    ...values: unknown[]
  ): Promise<Day> {
    await this.tx.query(
      `DECLARE messages NO SCROLL CURSOR FOR SELECT record FROM ${source}
       WHERE business_date = $1 AND type = $2 AND status = 'current' AND ${condition}`,
      [date, type, ...values],
    );
    const contributions: Contribution[] = [];
    for (let isLast = false; !isLast;) {
      const fetched = await rows<{ record: DdsRecord }>(this.tx, `FETCH ${MESSAGES_AT_ONCE} FROM messages`);
      contributions.push(...fetched.flatMap(({ record }) => contributionOf(record, this.member) ?? []));
      isLast = fetched.length < MESSAGES_AT_ONCE;
    }
    await this.tx.query('CLOSE messages');
    return dayOf(date, contributions);
  }
}
