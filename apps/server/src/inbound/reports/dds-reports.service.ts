import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { chicagoDate } from '#libs/base/calendar';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import { lock, type Transaction } from '../../platform/database/sql.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import type { Caller } from '../../platform/http/caller.js';
import { inMemory } from '../../platform/http/listing.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { DdsSettings } from '../dds/dds.settings.js';
import type { Expectation } from '../dds/dds.settings.js';
import { MessageStore, type StoredMessages } from '../dds/message-store.service.js';
import { DDS_TYPES, PUBLIC_TYPES } from '../dds/message-types.js';
import { concerns } from '../files/audience.js';
import type { DdsReportQuery, DdsReportView } from './dds-reports.schemas.js';
import { datesDue, dueAt, keyOf, meets } from './expectations.js';
import { addToReports, datesWithout, recountReports, type ReportRow, reportsOn, watchedFrom } from './report-rows.js';
import { kinds } from './reports.exceptions.js';

const SWEEP_SECONDS = 60;

/** Which reports are in for each business date, and which are awaited. */
@Injectable()
export class DdsReports {
  private readonly expected: Expectation[];

  constructor(
    private readonly db: DataSource,
    private readonly exceptions: ExceptionsService,
    private readonly days: BusinessDays,
    private readonly clock: Clock,
    store: MessageStore,
    sweeps: Sweeps,
    settings: DdsSettings,
  ) {
    this.expected = settings.dds.expected;
    store.listen({ stored: (tx, messages) => this.note(tx, messages), withdrawn: recountReports });
    sweeps.define({ name: 'dds-expected-reports', schedule: [SWEEP_SECONDS], run: () => this.raiseMissing() });
  }

  async list(caller: Caller, query: DdsReportQuery) {
    const { businessDate = this.days.current() } = query;
    const visible = (await reportsOn(this.db.manager, businessDate)).filter(
      ({ type, members }) => PUBLIC_TYPES.includes(type) || concerns(members, caller.members),
    );
    const expected = (this.days.calendar.isOpen(businessDate) ? this.expected : []).filter(({ type, member }) =>
      member ? caller.sees(member) : caller.sees(null) || PUBLIC_TYPES.includes(type),
    );
    const reports = DDS_TYPES.flatMap((type) => {
      const awaited = expected.filter((each) => each.type === type);
      const views = awaited.map((each) =>
        this.view(
          businessDate,
          type,
          visible.filter((row) => meets(row, each)),
          each,
        ),
      );
      const others = visible.filter((row) => row.type === type && !awaited.some((each) => meets(row, each)));
      return others.length ? [...views, this.view(businessDate, type, others)] : views;
    });
    return inMemory(reports, query);
  }

  private view(
    businessDate: string,
    type: DdsReportView['type'],
    rows: ReportRow[],
    expected?: Expectation,
  ): DdsReportView {
    const due = expected ? dueAt(expected, businessDate) : null;
    const times = rows.flatMap((row) => [row.firstReceivedAt, row.lastReceivedAt]).sort((a, b) => +a - +b);
    return {
      businessDate,
      type,
      member: expected?.member ?? null,
      status: rows.length ? 'received' : due && due <= this.clock.now() ? 'overdue' : 'awaited',
      dueAt: due,
      messages: rows.reduce((sum, { messages }) => sum + messages, 0),
      firstReceivedAt: times[0] ?? null,
      lastReceivedAt: times.at(-1) ?? null,
      lastFileId: rows.at(-1)?.lastFileId ?? null,
    };
  }

  private async note(tx: Transaction, messages: StoredMessages): Promise<void> {
    await addToReports(tx, messages);
    const arrived = messages.changes.flatMap(({ businessDate, ...change }) =>
      this.expected
        .filter((expected) => businessDate && change.new + change.corrected > 0 && meets(change, expected))
        .map((expected) => `${businessDate}/${keyOf(expected)}`),
    );
    await this.exceptions.resolve(tx, kinds['dds-report-missing'], [...new Set(arrived)]);
  }

  private raiseMissing(): Promise<void> {
    return this.db.transaction(async (tx) => {
      await lock(tx, 'dds expected reports');
      const now = this.clock.now();
      const causes: Cause[] = [];
      for (const expected of this.expected) {
        const due = datesDue(expected, await watchedFrom(tx, expected, chicagoDate(now)), now, this.days.calendar);
        for (const date of await datesWithout(tx, expected, due)) causes.push(missing(expected, date));
      }
      await this.exceptions.replace(tx, kinds['dds-report-missing'], causes);
    });
  }
}

function missing(expected: Expectation, businessDate: string): Cause {
  const { type, member, by } = expected;
  const report = `The ${type} report for ${businessDate}${member ? ` and member ${member}` : ''}`;
  const message = `${report} was due by ${by} Chicago time on ${chicagoDate(dueAt(expected, businessDate))}, and has not come.`;
  return { key: `${businessDate}/${keyOf(expected)}`, message, member, businessDate };
}
