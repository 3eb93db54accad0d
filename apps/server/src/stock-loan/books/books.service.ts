import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type Finding, FindingList, hasErrors } from '#libs/base/findings';
import { mistypedCusips } from '#libs/occ/reconcile';
import { Archive } from '../../platform/archive/archive.service.js';
import type { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Clock } from '../../platform/calendar/clock.js';
import { inTurn } from '../../platform/database/in-turn.js';
import type { Transaction } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { conflict, found, invalid } from '../../platform/http/problem.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { type Change, Journal } from '../../platform/journal/journal.service.js';
import { inThread } from '../../platform/process/in-thread.js';
import { FirmMembers } from '../ledger/members.service.js';
import { type MemberDay, noteArrivals, RECONCILE } from '../queue/queue.js';
import { type BookDays, notBalanced, readBookDays, waiting } from './book-days.js';
import { cusipsAtOcc, removePages, replacePages, withoutPositions } from './book-pages.js';
import { StockLoanBooks } from './books.entity.js';
import type { BooksOptions, BooksQuery } from './books.schemas.js';

const THREAD_FROM_BYTES = 2 ** 16;
const READER = new URL('./book-days.thread.js', import.meta.url);

/** The firm's own positions. For each member and date, the books uploaded last are in force. */
@Injectable()
export class Books {
  constructor(
    private readonly db: DataSource,
    private readonly members: FirmMembers,
    private readonly archive: Archive,
    private readonly journal: Journal,
    private readonly sweeps: Sweeps,
    private readonly clock: Clock,
  ) {}

  async upload(caller: Caller, file: SpooledFile, options: BooksOptions): Promise<StockLoanBooks> {
    const { days, lines, findings } = await this.read(caller, file, options);
    const { name, sha256, size } = file;
    return this.change(async (tx) => {
      await this.archive.store(tx, file);
      const books = await tx.save(StockLoanBooks, {
        name,
        sha256,
        size,
        lines,
        status: 'current',
        findings: [...(await this.uncompared(tx, days)), ...findings],
        members: distinct(days.map(({ member }) => member)),
        businessDates: distinct(days.map(({ businessDate }) => businessDate)),
        uploadedBy: caller.name,
        uploadedAt: this.clock.now(),
      });
      await replacePages(tx, books.id, days);
      await this.announce(tx, caller, books, days, { action: 'uploaded' });
      return books;
    });
  }

  /** Its days are then not compared. Books that it replaced do not come back. */
  withdraw(caller: Caller, id: string, reason: string): Promise<StockLoanBooks> {
    return this.change(async (tx) => {
      const books = await this.get(caller, id, tx);
      if (books.status !== 'current') throw conflict(`The books ${id} are ${books.status} already.`);
      await tx.update(StockLoanBooks, { id }, { status: 'withdrawn' });
      await this.announce(tx, caller, books, await removePages(tx, id), { action: 'withdrawn', reason });
      return { ...books, status: 'withdrawn' };
    });
  }

  list(caller: Caller, query: BooksQuery) {
    const { status, member, businessDate } = query;
    const matches = filter(this.visibleTo(caller), { status });
    if (member) matches.andWhere('books.members @> :member', { member: [member] });
    if (businessDate) matches.andWhere('books.businessDates @> :date', { date: [businessDate] });
    return keyset(matches, query);
  }

  async get(caller: Caller, id: string, db = this.db.manager): Promise<StockLoanBooks> {
    return found(await filter(this.visibleTo(caller, db), { id }).getOne(), `upload of books ${id}`);
  }

  private async read(caller: Caller, file: SpooledFile, { member, businessDate }: BooksOptions): Promise<BookDays> {
    const [sole, another] = await this.members.visibleTo(caller);
    const defaults = { businessDate, member: member ?? (another ? undefined : sole) };
    const read = await (file.size < THREAD_FROM_BYTES
      ? readBookDays(file.read(), defaults)
      : inThread<BookDays>(READER, { workerData: defaults, input: file.read() }));
    if (hasErrors(read.findings)) throw invalid(read.findings);
    for (const day of read.days) caller.requireMember(day.member);
    if (read.doubtfulCusips.length === 0) return read;
    const mistyped = mistypedCusips(read.doubtfulCusips, await cusipsAtOcc(this.db.manager, read.days));
    if (mistyped.length) throw invalid(mistyped);
    return read;
  }

  /** Books that nothing is compared with must not pass for books that agree. */
  private async uncompared(tx: Transaction, days: MemberDay[]): Promise<Finding[]> {
    const others = distinct(days.map(({ member }) => member)).filter((member) => this.members.excludes(member));
    const own = days.filter(({ member }) => !others.includes(member));
    const warnings = new FindingList();
    warnings.add([...others.map(notBalanced), ...(await withoutPositions(tx, own)).map(waiting)]);
    return warnings.list();
  }

  private async change(work: (tx: Transaction) => Promise<StockLoanBooks>): Promise<StockLoanBooks> {
    const books = await inTurn(this.db, 'stock-loan books', work);
    await this.sweeps.wake(RECONCILE);
    return books;
  }

  private async announce(
    tx: Transaction,
    caller: Caller,
    { id, name, sha256, members, businessDates }: StockLoanBooks,
    days: MemberDay[],
    what: Pick<Change, 'action' | 'reason'>,
  ): Promise<void> {
    await noteArrivals(
      tx,
      days.map(({ member, businessDate }) => ({ type: 'books', businessDate, members: [member] })),
    );
    await this.journal.record(tx, caller.name, {
      subject: 'stock-loan-books',
      subjectId: id,
      member: members.length === 1 ? members[0]! : null,
      data: { name, sha256, businessDates },
      ...what,
    });
  }

  private visibleTo(caller: Caller, db = this.db.manager) {
    return caller.confineShared(db.createQueryBuilder(StockLoanBooks, 'books'));
  }
}

const distinct = (values: string[]) => [...new Set(values)].sort();
