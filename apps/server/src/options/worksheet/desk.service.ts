import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { chicagoInstant } from '#libs/base/calendar';
import { compareText } from '#libs/base/collections';
import { MEDIA_TYPES } from '#libs/files/tabular';
import { addUp, type Movement, netMovements, type Totals } from '#libs/occ/expiry';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import { lookUp, rows } from '../../platform/database/sql.js';
import { FirmSettings } from '../../platform/firm/firm.settings.js';
import { Caller } from '../../platform/http/caller.js';
import { download } from '../../platform/http/download.js';
import { filter, inMemory, keyset, ListQuery } from '../../platform/http/listing.js';
import { newestBook } from '../positions/position-books.js';
import { type Gap, gapsIn } from './gaps.js';
import { linesConcerned, lineView } from './lines.js';
import { recordOf } from './record.js';
import { dueTimeOf } from './watch.service.js';
import { Worksheet, WorksheetLine } from './worksheet.entity.js';
import { ExpiryView, LineQuery, MemberListQuery, RecordQuery } from './worksheet.schemas.js';
import { Worksheets } from './worksheets.service.js';

/** What the desk reads of a worksheet. */
@Injectable()
export class ExpiryDesk {
  constructor(
    private readonly db: DataSource,
    private readonly worksheets: Worksheets,
    private readonly days: BusinessDays,
    private readonly clock: Clock,
    private readonly firm: FirmSettings,
  ) {}

  /** From the last business date on, so that the morning after finds its expiry. */
  async dates(caller: Caller, query: ListQuery) {
    const dates = await rows<{ date: string }>(
      this.db.manager,
      `SELECT DISTINCT date FROM (SELECT date, member FROM worksheets UNION ALL SELECT date, member FROM worksheet_changes WHERE symbol IS NULL AND date > $3) AS parts
       WHERE date >= $1 AND ($2::text[] IS NULL OR member = ANY($2)) ORDER BY date`,
      [await this.catchUpRecent(caller), caller.members, this.days.current()],
    );
    return inMemory(dates, query);
  }

  async heading(caller: Caller, date: string, member?: string): Promise<ExpiryView> {
    const members = membersFor(caller, member);
    const parts = await this.worksheets.current(date, members);
    const gaps = await this.gaps(parts);
    const totals = addUp(parts.map((part) => part.totals));
    const dueAt = chicagoInstant(date, dueTimeOf(this.days));
    return {
      date,
      verdict: parts.length ? verdictOf(totals, gaps) : 'no-positions',
      gaps,
      withoutPositions: await this.withoutPositions(date, members),
      dueAt,
      secondsLeft: Math.max(0, Math.floor((dueAt.getTime() - this.clock.now().getTime()) / 1000)),
      totals,
      members: parts.map((part) => ({
        member: part.member,
        source: part.bookSource,
        positionsDate: part.bookDate,
        reported: part.isReported,
      })),
    };
  }

  async lines(caller: Caller, date: string, query: LineQuery) {
    const members = membersFor(caller, query.member);
    await this.worksheets.current(date, members);
    const lines = filter(linesConcerned(this.db.manager, date, members, query.concern), { symbol: query.symbol });
    return keyset(lines, query, { by: ['symbol', 'id'], direction: 'ASC' }).map((page) => page.map(lineView));
  }

  async movements(caller: Caller, date: string, query: MemberListQuery) {
    const members = membersFor(caller, query.member);
    await this.worksheets.current(date, members);
    const select = 'SELECT movements FROM worksheet_roots WHERE date = $1 AND ($2::text[] IS NULL OR member = ANY($2))';
    const roots = await rows<{ movements: Movement[] }>(this.db.manager, select, [date, members]);
    const net = netMovements(roots.flatMap(({ movements }) => movements));
    return inMemory(
      net.sort((a, b) => compareText(a.underlying, b.underlying)),
      query,
    );
  }

  /** Every line, the short ones too. */
  async record(caller: Caller, date: string, { member, format }: RecordQuery) {
    const members = membersFor(caller, member);
    await this.worksheets.current(date, members);
    const all = this.db.createQueryBuilder(WorksheetLine, 'line').where('line.date = :date', { date });
    if (members) all.andWhere('line.member = ANY(:members)', { members });
    const listing = keyset(all, ListQuery.parse({}), { by: ['symbol', 'id'], direction: 'ASC' });
    return download(recordOf(listing, format), `expiry-${date}.${format}`, MEDIA_TYPES[format]);
  }

  private async gaps(parts: Worksheet[]): Promise<string[]> {
    const gaps = await gapsIn(this.db.manager, parts, this.days);
    const dismissed = await lookUp<Pick<Gap, 'kind' | 'key'>>(
      this.db.manager,
      `SELECT kind, key FROM json_to_recordset($1) AS gaps (kind text, key text) JOIN exceptions USING (kind, key) WHERE resolved_at IS NULL AND status = 'dismissed'`,
      gaps,
    );
    return gaps
      .filter((gap) => !dismissed.some(({ kind, key }) => kind === gap.kind && key === gap.key))
      .map(({ message }) => message);
  }

  private async withoutPositions(date: string, members: string[] | null): Promise<string[]> {
    const unknown: string[] = [];
    for (const member of this.firm.members.filter((each) => members?.includes(each) ?? true))
      if (!(await newestBook(this.db.manager, date, member))) unknown.push(member);
    return unknown;
  }

  private async catchUpRecent({ members }: Caller): Promise<string> {
    const previous = this.days.calendar.previous(this.days.current());
    for (const date of [previous, this.days.current()]) await this.worksheets.current(date, members);
    return previous;
  }
}

/** Null for all. */
export const membersFor = (caller: Caller, member?: string): string[] | null =>
  member ? [member].filter((each) => caller.sees(each)) : caller.members;

function verdictOf(totals: Totals, gaps: string[]): ExpiryView['verdict'] {
  if (totals.needsDeclaration + totals.conflict + totals.differences) return 'not-as-wanted';
  const isOpen = totals.undecided + totals.declared + totals.uncertain + totals.changed > 0;
  return isOpen || gaps.length ? 'open' : 'as-wanted';
}
