import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { addDays } from '#libs/base/calendar';
import { sum } from '#libs/base/collections';
import { type Concern, type Line } from '#libs/occ/expiry';
import { accountInWords, instrumentInWords } from '#libs/occ/instructions';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { lock, rows, type Transaction } from '../../platform/database/sql.js';
import { LARGEST_FEW } from '../../platform/exceptions/crowds.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { ExpirySettings } from '../expiry/expiry.settings.js';
import { type Gap, GAPS, gapsIn } from './gaps.js';
import { linesConcerned } from './lines.js';
import { Worksheet, WorksheetLine } from './worksheet.entity.js';
import { kinds } from './worksheet.exceptions.js';

type Kind = Exclude<keyof typeof kinds, Gap['kind']>;

/** The lines that each kind is about, and what it says of one and of many. */
const WATCHED: Record<
  Kind,
  { concerns: Concern[]; one: (line: WorksheetLine) => string; many: string; isUrgent?: true }
> = {
  'expiry-outcome-changed': {
    concerns: ['changed'],
    one: ({ change }) => change ?? '',
    many: 'have another outcome than when they were decided',
  },
  'expiry-not-as-wanted': {
    concerns: ['needsDeclaration', 'conflict'],
    one: ({ line }) => shortfall(line),
    many: 'will not end as wanted',
  },
  'expiry-undecided': {
    concerns: ['undecidedAtRisk'],
    one: ({ line }) =>
      `It is undecided. ${line.unknown ?? `It is in the money by ${line.inTheMoneyBy}, at the close of ${line.closeDate}.`}`,
    many: 'are undecided, and near the money or without a price of the day',
    isUrgent: true,
  },
  'expiry-unsettled': {
    concerns: ['needsDeclaration', 'conflict', 'declared', 'uncertain'],
    one: ({ line }) => {
      if (line.willExercise !== line.wanted) return shortfall(line);
      return line.state === 'declared'
        ? `OCC has not yet accepted ${line.awaited.length ? `instruction ${line.awaited.join(' or ')}` : 'its declaration'}.`
        : `Its outcome hangs on a close of ${line.close}, which is not OCC's own for the day.`;
    },
    many: 'are decided, and not yet sure to end as wanted',
    isUrgent: true,
  },
  'expiry-differs': {
    concerns: ['differences'],
    one: ({ line }) => line.difference ?? '',
    many: 'were exercised or assigned otherwise than the worksheet has it',
  },
};

const shortfall = ({ wanted, willExercise }: Line) =>
  `${wanted} should be exercised, and ${willExercise === null ? 'what OCC will do is not known' : `OCC will exercise ${willExercise}`}.`;

/** A worksheet's exceptions stay open this long after its date, unless they are dismissed. */
const DAYS_WATCHED = 14;

/** By then, OCC's overnight reports should have come. */
const MORNING = '07:00';

/** Keeps the exceptions those of the worksheets. */
@Injectable()
export class ExpiryWatch {
  constructor(
    private readonly db: DataSource,
    private readonly exceptions: ExceptionsService,
    private readonly days: BusinessDays,
    private readonly settings: ExpirySettings,
  ) {}

  /** Null members are all. */
  look(members: string[] | null): Promise<void> {
    return this.db.transaction(async (tx) => {
      await lock(tx, 'expiry exceptions');
      const since = addDays(this.days.current(), -DAYS_WATCHED);
      const recent = await tx.createQueryBuilder(Worksheet, 'part').where('part.date >= :since', { since }).getMany();
      const parts = recent.filter(({ member }) => members?.includes(member) ?? true);
      const isPressing = (date: string) =>
        date === this.days.current() && this.days.isNear(date, dueTimeOf(this.days), this.settings.expiry.warnMinutes);
      for (const [kind, watched] of Object.entries(WATCHED)) {
        const causes: Cause[] = [];
        for (const part of watched.isUrgent ? parts.filter(({ date }) => isPressing(date)) : parts)
          causes.push(...(await causesOf(tx, part, watched)));
        await this.exceptions.replace(tx, kinds[kind as Kind], await keptIfOpen(tx, kind, causes), members);
      }
      const gaps = (await gapsIn(tx, parts, this.days)).filter(({ kind, businessDate: date }) => {
        if (kind === 'expiry-unreported') return this.days.isNear(this.days.calendar.next(date), MORNING, 0);
        return kind === 'expiry-transfer-uncounted' || isPressing(date);
      });
      for (const kind of GAPS)
        await this.exceptions.replace(
          tx,
          kinds[kind],
          gaps.filter((gap) => gap.kind === kind),
          members,
        );
    });
  }
}

/** The earlier of the two, where the DNED's and the EED's differ. */
export const dueTimeOf = (days: BusinessDays): string =>
  [days.dueTime('do-not-exercise'), days.dueTime('expiring-exercise')].sort()[0] ?? '';

async function causesOf(
  tx: Transaction,
  { date, member, totals }: Worksheet,
  { concerns, one, many }: (typeof WATCHED)[Kind],
): Promise<Cause[]> {
  const most = sum(concerns.map((concern) => totals[concern]));
  if (!most) return [];
  const about = { member, businessDate: date };
  const lines = await linesConcerned(tx, date, [member], concerns)
    .orderBy('line.symbol')
    .addOrderBy('line.id')
    .limit(LARGEST_FEW + 1)
    .getMany();
  if (lines.length > LARGEST_FEW) {
    const message = `More than ${LARGEST_FEW} positions of member ${member} that expire on ${date} ${many}.`;
    return [
      {
        ...about,
        key: `${date} ${member}: ${most} ${totals.valueGivenUp} ${totals.lossTaken}`,
        message,
        subject: 'expiry',
        subjectId: date,
      },
    ];
  }
  return lines.map((stored) => {
    const message = `${instrumentInWords(stored.line.instrument)} in ${accountInWords(stored.line.account)}: ${one(stored)}`;
    return {
      ...about,
      key: `${stored.id}: ${figuresOf(stored.line)}`,
      message,
      subject: 'expiry-position',
      subjectId: stored.id,
    };
  });
}

const figuresOf = ({ available, wanted, willExercise, exercised, assigned }: Line) =>
  [available, wanted, willExercise, exercised, assigned].join();

/**
 * A key is its subject and then its figures. So a dismissal holds only while the figures do, and one that is open keeps
 * its key, and is not told anew at each change.
 */
async function keptIfOpen(tx: Transaction, kind: string, causes: Cause[]): Promise<Cause[]> {
  if (!causes.length) return causes;
  const subjectOf = (key: string) => key.split(':')[0];
  const select = `SELECT key FROM exceptions WHERE kind = $1 AND resolved_at IS NULL AND status = 'open'`;
  const open = new Map((await rows<{ key: string }>(tx, select, [kind])).map(({ key }) => [subjectOf(key), key]));
  return causes.map((cause) => ({ ...cause, key: open.get(subjectOf(cause.key)) ?? cause.key }));
}
