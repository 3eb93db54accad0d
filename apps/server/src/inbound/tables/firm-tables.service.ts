import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { isIsoDate } from '#libs/base/calendar';
import { sum } from '#libs/base/collections';
import { type Finding, InputError } from '#libs/base/findings';
import { type ByteSource, type UnpackedFile } from '#libs/files/text';
import type { DatedTable } from '#libs/occ/book';
import { Archive } from '../../platform/archive/archive.service.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import type { Transaction } from '../../platform/database/sql.js';
import { Caller } from '../../platform/http/caller.js';
import { download } from '../../platform/http/download.js';
import { filter, keyset, ListQuery } from '../../platform/http/listing.js';
import { found, invalid } from '../../platform/http/problem.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { FileKinds, type Loaded } from '../files/file-kinds.service.js';
import { InboundFile } from '../files/inbound-file.entity.js';
import { findings } from './codes.js';
import { FirmTable, type TableKind } from './firm-table.entity.js';

/** A kind of table, which comes by its own route or through the inbound folder. */
export interface TableReader<Table extends DatedTable> {
  kind: TableKind;
  recognises(head: Buffer): boolean;
  read(source: ByteSource, businessDate: string | undefined): Promise<Table>;
  describe(table: Table): Pick<FirmTable, 'members' | 'count'>;
  /** Warnings on what it would replace. */
  compare?(tx: Transaction, table: Table, businessDate: string): Promise<Finding[]>;
  store(tx: Transaction, table: Table, stored: FirmTable): Promise<void>;
}

type Arrived = Pick<FirmTable, 'name' | 'sha256' | 'size' | 'receivedBy' | 'receivedAt'>;

/** A table is taken whole or not at all: half a book would say that the other half is not held. */
@Injectable()
export class FirmTables {
  constructor(
    private readonly db: DataSource,
    private readonly kinds: FileKinds,
    private readonly archive: Archive,
    private readonly journal: Journal,
    private readonly days: BusinessDays,
    private readonly clock: Clock,
  ) {}

  /** Lets the pull take such tables too. */
  define<Table extends DatedTable>(reader: TableReader<Table>): void {
    this.kinds.define({
      name: reader.kind,
      neverRepeats: true,
      recognises: (head) => reader.recognises(head),
      load: (tx, parts, file) => this.loadPulled(tx, reader, parts, file),
    });
  }

  async handIn<Table extends DatedTable>(
    reader: TableReader<Table>,
    caller: Caller,
    file: SpooledFile,
    businessDate?: string,
  ): Promise<FirmTable> {
    const table = await reader.read(file.read(), businessDate);
    if (!table.valid) throw invalid(table.findings);
    for (const member of reader.describe(table).members) caller.requireMember(member);
    const { name, sha256, size } = file;
    return this.db.transaction(async (tx) => {
      await this.archive.store(tx, file);
      return this.store(tx, reader, table, {
        name,
        sha256,
        size,
        receivedBy: caller.name,
        receivedAt: this.clock.now(),
      });
    });
  }

  list(caller: Caller, kind: TableKind, query: ListQuery) {
    return keyset(this.visibleTo(caller, kind), query);
  }

  async download(caller: Caller, kind: TableKind, id: string) {
    const { sha256, name, size } = found(await filter(this.visibleTo(caller, kind), { id }).getOne(), `table ${id}`);
    return download(this.archive.read(sha256), name, undefined, size);
  }

  private visibleTo(caller: Caller, kind: TableKind) {
    return caller.confineShared(filter(this.db.createQueryBuilder(FirmTable, 'firmTable'), { kind }));
  }

  private async loadPulled<Table extends DatedTable>(
    tx: Transaction,
    reader: TableReader<Table>,
    parts: AsyncIterable<UnpackedFile>,
    file: InboundFile,
  ): Promise<Loaded> {
    const { name, sha256, size, receivedBy, receivedAt } = file;
    const stored: FirmTable[] = [];
    for await (const { source } of parts) {
      const table = await reader.read(source, dateIn(name));
      const [first, ...others] = table.findings;
      if (!table.valid && first) throw new InputError(first, ...others);
      stored.push(await this.store(tx, reader, table, { name, sha256, size, receivedBy, receivedAt }));
    }
    return {
      counts: { [reader.kind]: { new: sum(stored.map(({ count }) => count)) } },
      findings: stored.flatMap((table) => table.findings),
      businessDates: stored.map(({ businessDate }) => businessDate),
      members:
        reader.kind === 'prices' ? undefined : stored.flatMap(({ members }) => members.map((member) => [member])),
    };
  }

  private async store<Table extends DatedTable>(
    tx: Transaction,
    reader: TableReader<Table>,
    table: Table,
    arrived: Arrived,
  ): Promise<FirmTable> {
    const current = this.days.calendar.businessDate(arrived.receivedAt);
    const businessDate = table.businessDate ?? current;
    const closed = this.days.calendar.whyClosed(businessDate);
    if (closed)
      throw new InputError(
        findings.error(
          'table-date',
          'businessDate',
          `OCC is closed on ${businessDate}, which is ${closed}. Give the business date that the table is true of.`,
        ),
      );
    const doubts = (await reader.compare?.(tx, table, businessDate)) ?? [];
    const doubt = (message: string) => doubts.push(findings.warning('table-date', 'businessDate', message));
    if (!table.businessDate) doubt(`Nothing gave a date, so it is taken to be of ${businessDate}.`);
    if (businessDate > current)
      doubt(
        `It is for ${businessDate}, which has not come, and will count as that day's own. If it is today's, hand it in for ${current}.`,
      );

    const { kind } = reader;
    const stored = await tx.save(
      tx.create(FirmTable, {
        kind,
        ...arrived,
        businessDate,
        ...reader.describe(table),
        findings: [...doubts, ...table.findings],
      }),
    );
    await reader.store(tx, table, stored);
    const { id, name, sha256, members, count } = stored;
    const change = {
      subject: 'firm-table',
      subjectId: id,
      action: 'stored',
      member: members.length === 1 ? (members[0] ?? null) : null,
    };
    await this.journal.record(tx, arrived.receivedBy, { ...change, data: { kind, name, sha256, businessDate, count } });
    return stored;
  }
}

/** As in `positions-20261221.csv`. */
function dateIn(name: string): string | undefined {
  const [, ...parts] = /(?<!\d)(20\d\d)-?(\d\d)-?(\d\d)(?!\d)/.exec(name) ?? [];
  return isIsoDate(parts.join('-')) ? parts.join('-') : undefined;
}
