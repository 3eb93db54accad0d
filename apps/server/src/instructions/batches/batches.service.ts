import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { rows } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { conflict, found } from '../../platform/http/problem.js';
import { JournalEntry } from '../../platform/journal/journal-entry.entity.js';
import type { BatchQuery } from './batches.schemas.js';
import { Gatherer } from './gathering/gatherer.service.js';
import { queuedDays } from './gathering/queue.js';
import { BatchEntity, IS_UNFINISHED, PLACE } from './records/batch.entity.js';
import { pauseOf } from './records/pause.entity.js';
import { isDeliveryHeld } from './records/restore-hold.js';

@Injectable()
export class BatchesService {
  constructor(
    private readonly db: DataSource,
    private readonly gatherer: Gatherer,
    private readonly days: BusinessDays,
  ) {}

  async sendNow(caller: Caller, only?: string): Promise<BatchEntity[]> {
    if (only) caller.requireMember(only);
    if (await isDeliveryHeld(this.db.manager))
      throw conflict(
        'The database was restored. No batch is made until the exception restored-from-backup is dismissed.',
      );
    const pause = await pauseOf(this.db.manager, only ?? '');
    if (pause)
      throw conflict(
        `Sending is paused for ${pause.member ? `member ${pause.member}` : 'every member'}. Resume it first.`,
      );
    const queued = await queuedDays(this.db.manager, { through: this.days.current() });
    const wanted = queued.filter(({ member }) => (only ? member === only : caller.sees(member)));
    return this.gatherer.gather(wanted, caller.name);
  }

  list(caller: Caller, query: BatchQuery) {
    const { status, member, businessDate, fileName } = query;
    return keyset(filter(this.visibleTo(caller), { status, member, businessDate, fileName }), query);
  }

  async get(caller: Caller, id: string): Promise<BatchEntity> {
    return found(await filter(this.visibleTo(caller), { id }).getOne(), `batch ${id}`);
  }

  async detail(caller: Caller, id: string) {
    const batch = await this.get(caller, id);
    const timeline = await this.db.manager.find(JournalEntry, {
      where: { subject: 'batch', subjectId: id },
      order: { id: 'ASC' },
    });
    return { ...batch, timeline, waitingFor: batch.status === 'pending' ? await this.firstAhead(batch) : null };
  }

  private async firstAhead({ id, inPlaceOf, member, businessDate }: BatchEntity): Promise<string | null> {
    const [ahead] = await rows<{ id: string | null }>(
      this.db.manager,
      `SELECT id FROM batches WHERE member = $1 AND business_date = $2 AND ${PLACE} < $3 AND ${IS_UNFINISHED}
       ORDER BY ${PLACE} LIMIT 1`,
      [member, businessDate, inPlaceOf ?? id],
    );
    return ahead?.id ?? null;
  }

  private visibleTo(caller: Caller) {
    return caller.confine(this.db.createQueryBuilder(BatchEntity, 'batch'));
  }
}
