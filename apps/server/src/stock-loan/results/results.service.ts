import { Injectable } from '@nestjs/common';
import type { DayResult, Gap, MarkTotal } from '#libs/occ/reconcile';
import { Clock } from '../../platform/calendar/clock.js';
import type { Transaction } from '../../platform/database/sql.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { Journal, SYSTEM } from '../../platform/journal/journal.service.js';
import type { MemberDay, Request } from '../queue/queue.js';
import { countBreaks, replaceBreaks } from './break-rows.js';
import { DayMarks, StockLoanDay } from './day.entity.js';
import { kinds } from './stock-loan.exceptions.js';
import { totalOf } from './totals.js';

export interface Outcome extends Pick<DayResult, 'status' | 'gaps' | 'notChecked'> {
  /** As COPY takes them: a hundred thousand objects would hold up the thread that receives them. */
  breaks: Uint8Array<ArrayBuffer>[];
  hasOrphans: boolean;
  reclaimedDates: string[];
  booksCompared: boolean;
  trades: number;
  marks: MarkTotal[];
}

const DAY = 'stock-loan-day';

const idOf = ({ businessDate, member }: MemberDay) => `${businessDate}/${member}`;

/** Keeps what balancing found. Call within `changeResults`. */
@Injectable()
export class Results {
  constructor(
    private readonly exceptions: ExceptionsService,
    private readonly journal: Journal,
    private readonly clock: Clock,
  ) {}

  /** Without an outcome, the day is dropped. A run that another node has overtaken changes nothing. */
  async record(tx: Transaction, { member, businessDate, number }: Request, outcome?: Outcome): Promise<void> {
    const day = { member, businessDate };
    const before = await tx.findOneBy(StockLoanDay, day);
    if (!before || BigInt(before.completed) >= BigInt(number)) return;
    if (!outcome && before.requested !== number) return;

    await replaceBreaks(tx, day, outcome?.breaks ?? [], this.clock.now());
    const counts = await this.recount(tx, day);
    await this.replaceGaps(tx, before, outcome?.gaps ?? []);
    if (!outcome) return void (await tx.delete(StockLoanDay, day));

    const { breaks, marks, ...facts } = outcome;
    const totals = marks.length ? totalOf(marks) : null;
    await tx.update(StockLoanDay, day, { ...facts, totals, completed: number, reconciledAt: this.clock.now() });
    await tx.upsert(DayMarks, { ...day, marks }, ['businessDate', 'member']);
    if (before.reconciledAt && before.status === facts.status) return;
    const data = { businessDate, ...counts, gaps: facts.gaps.length };
    await this.journal.record(tx, SYSTEM, { subject: DAY, subjectId: idOf(day), action: facts.status, member, data });
  }

  /** Brings a day's counts, and its one exception, in line with its breaks. */
  async recount(tx: Transaction, day: MemberDay, actor = SYSTEM) {
    const { member, businessDate } = day;
    const { open, explained } = await countBreaks(tx, day);
    const counts = { openBreaks: open.reduce((sum, { count }) => sum + count, 0), explainedBreaks: explained };
    await tx.update(StockLoanDay, { member, businessDate }, counts);

    const kind = kinds['stock-loan-breaks'];
    const byKind = open.map(({ kind, count }) => `${count} ${kind}`).join(', ');
    const message = `Member ${member} has open stock-loan breaks on ${businessDate}: ${byKind}.`;
    if (open.length) await this.exceptions.raise(tx, kind, [causeOf(day, idOf(day), message)]);
    else await this.exceptions.resolve(tx, kind, [idOf(day)], actor);
    return counts;
  }

  /** A late file can move a gap to another day's run, so its exception is keyed by the run as well. */
  private async replaceGaps(tx: Transaction, before: StockLoanDay, gaps: Gap[]): Promise<void> {
    const keyOf = ({ key }: Gap) => `${key}/${before.businessDate}`;
    const causes = gaps.map((gap) => ({
      ...causeOf(before, keyOf(gap), `Member ${before.member}: ${gap.message}`),
      businessDate: gap.businessDate,
    }));
    const closed = before.gaps.filter((old) => !gaps.some(({ key }) => key === old.key));
    await this.exceptions.raise(tx, kinds['stock-loan-gap'], causes);
    await this.exceptions.resolve(tx, kinds['stock-loan-gap'], closed.map(keyOf));
  }
}

function causeOf(day: MemberDay, key: string, message: string): Cause {
  return { key, message, member: day.member, businessDate: day.businessDate, subject: DAY, subjectId: idOf(day) };
}
