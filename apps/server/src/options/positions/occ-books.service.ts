import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { addDays, chicagoInstant } from '#libs/base/calendar';
import { type BookPosition, positionKey } from '#libs/occ/book';
import { type DdsType, type RecordOf } from '#libs/occ/dds';
import { MessageStore, type StoredMessages, type WithdrawnMessages } from '../../inbound/dds/message-store.service.js';
import type { MessageGroup } from '../../inbound/dds/withdrawn-messages.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { lock, rows, type Transaction } from '../../platform/database/sql.js';
import { BookStore } from './book-store.service.js';

const AT_ONCE = 5000;

/** Keeps OCC's books equal to its current position reports. */
@Injectable()
export class OccBooks {
  constructor(
    private readonly store: BookStore,
    private readonly days: BusinessDays,
    messages: MessageStore,
  ) {
    messages.listen({
      stored: (tx, stored) => this.follow(tx, stored),
      withdrawn: (tx, withdrawn) => this.forget(tx, withdrawn),
    });
  }

  private async follow(tx: Transaction, { changes, file }: StoredMessages): Promise<void> {
    // When a series expires is every member's concern, so a limited key has no say in it.
    const types = file.memberLimit ? [] : changes.map(({ type }) => type);
    if (types.includes('series-list')) {
      for await (const lists of currentRecords(tx, 'series-list', 'file_id = $3', [file.id]))
        await this.store.noteExpirations(
          tx,
          file.id,
          lists.flatMap(({ series }) => series),
        );
    }
    if (types.includes('position')) {
      for await (const reports of currentRecords(tx, 'position', 'file_id = $3', [file.id]))
        await this.store.noteExpirations(
          tx,
          file.id,
          reports.map(({ instrument, expirationDate }) => ({ ...instrument, expirationDate })),
        );
    }
    await this.rebuildAll(tx, changes);
  }

  private async forget(tx: Transaction, { file, groups }: WithdrawnMessages): Promise<void> {
    await this.store.forgetExpirations(tx, file.id);
    await this.rebuildAll(tx, groups);
  }

  private async rebuildAll(tx: Transaction, groups: MessageGroup[]): Promise<void> {
    const books = groups.flatMap(({ type, businessDate, members }) =>
      type === 'position' && businessDate ? members.map((member) => `${member} ${businessDate}`) : [],
    );
    for (const book of [...new Set(books)].sort()) await this.rebuild(tx, ...(book.split(' ') as [string, string]));
  }

  /** A position that is reported twice counts once, by the later report. */
  private async rebuild(tx: Transaction, member: string, businessDate: string): Promise<void> {
    await lock(tx, `positions of ${member}`);
    const positions = new Map<string, BookPosition>();
    for await (const reports of currentRecords(tx, 'position', 'business_date = $3 AND $4 = ANY(members)', [
      businessDate,
      member,
    ])) {
      for (const { account, instrument, long, short } of reports)
        positions.set(positionKey(account, instrument), { account, instrument, long, short });
    }
    // Once the day's instructions are in, a report shows what they and the expiry have left: the next day's positions.
    const later = await rows(
      tx,
      `SELECT FROM dds_files WHERE received_at >= $3 AND id IN (
         SELECT file_id FROM dds_messages WHERE type = 'position' AND business_date = $1 AND $2 = ANY(members) AND status || '' = 'current')`,
      [businessDate, member, chicagoInstant(businessDate, this.days.dueTime('expiring-exercise'))],
    );
    const holdsFrom = later.length ? addDays(businessDate, 1) : businessDate;
    await this.store.replace(tx, { member, source: 'occ', businessDate, holdsFrom }, [...positions]);
  }
}

/** In the order stored. The condition's parameters start at $3. */
export async function* currentRecords<Type extends DdsType>(
  db: EntityManager,
  type: Type,
  condition: string,
  values: unknown[],
): AsyncGenerator<RecordOf<Type>[]> {
  for (let after = '0'; ;) {
    const page = await rows<{ id: string; record: RecordOf<Type> }>(
      db,
      `SELECT id, record FROM dds_messages WHERE type = $1 AND id > $2 AND status || '' = 'current' AND ${condition} ORDER BY id LIMIT ${AT_ONCE}`,
      [type, after, ...values],
    );
    if (page.length) yield page.map(({ record }) => record);
    if (page.length < AT_ONCE) return;
    after = page.at(-1)?.id ?? '';
  }
}
