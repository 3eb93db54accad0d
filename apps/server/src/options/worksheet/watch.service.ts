import { kinds } from './worksheet.exceptions.js';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { sum } from '#libs/base/collections';
import { addDays } from '#libs/base/calendar';
import { type Concern, type Line } from '#libs/occ/expiry';
import { accountInWords, instrumentInWords } from '#libs/occ/instructions';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { ExpirySettings } from '../expiry/expiry.settings.js';
import { LARGEST_FEW } from '../../platform/exceptions/crowds.js';
import { lock, type Transaction } from '../../platform/database/sql.js';
import { restsOnOldTable, Worksheet, WorksheetLine } from './worksheet.entity.js';
import { linesConcerned } from './lines.js';

type Kind = Exclude<keyof typeof kinds, 'expiry-positions-old'>;

/** The lines that each kind is about, and what it says of one and of many. */
const WATCHED: Record<Kind, { concerns: Concern[]; one: (line: WorksheetLine) => string; many: string; isUrgent?: true }> = {
  'expiry-outcome-changed': { concerns: ['changed'], one: ({ change }) => change ?? '', many: 'have another outcome than when they were decided' },
  'expiry-not-as-wanted': { concerns: ['needsDeclaration', 'conflict'], one: ({ line }) => shortfall(line), many: 'will not end as wanted' },
  'expiry-undecided': {
    concerns: ['undecidedAtRisk'],
    one: ({ line }) => `It is undecided. ${line.unknown ?? `It is in the money by ${line.inTheMoneyBy}, at the close of ${line.closeDate}.`}`,
    many: 'are undecided, and near the money or without a price of the day',
    isUrgent: true,
  },
  'expiry-unsettled': {
    concerns: ['needsDeclaration', 'conflict', 'declared', 'uncertain'],
    one: ({ line }) => {
      if (line.willExercise !== line.wanted) return shortfall(line);
      return line.state === 'declared' ? 'OCC has not yet accepted its declaration.' : `Its outcome hangs on a close of ${line.close}, which is not OCC's own for the day.`;
    },
    many: 'are decided, and not yet sure to end as wanted',
    isUrgent: true,
  },
  'expiry-differs': { concerns: ['differences'], one: ({ line }) => line.difference ?? '', many: 'were exercised or assigned otherwise than the worksheet has it' },
};

const shortfall = ({ wanted, willExercise }: Line) =>
  `${wanted} should be exercised, and ${willExercise === null ? 'what OCC will do is not known' : `OCC will exercise ${willExercise}`}.`;

/** A worksheet's exceptions stay open this long after its date, unless they are dismissed. */
const DAYS_WATCHED = 14;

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
      const isPressing = ({ date }: Worksheet) => date === this.days.current() && this.days.isNear(date, dueTimeOf(this.days), this.settings.expiry.warnMinutes);
      for (const [kind, watched] of Object.entries(WATCHED)) {
        const causes: Cause[] = [];
        for (const part of watched.isUrgent ? parts.filter(isPressing) : parts) causes.push(...(await causesOf(tx, part, watched)));
        await this.exceptions.replace(tx, kinds[kind as Kind], causes, members);
      }
      await this.exceptions.replace(tx, kinds['expiry-positions-old'], parts.filter(isPressing).filter(restsOnOldTable).map(oldTable), members);
    });
  }
}

/** The earlier of the two, where the DNED's and the EED's differ. */
export const dueTimeOf = (days: BusinessDays): string => [days.dueTime('do-not-exercise'), days.dueTime('expiring-exercise')].sort()[0] ?? '';

async function causesOf(tx: Transaction, { date, member, totals }: Worksheet, { concerns, one, many }: (typeof WATCHED)[Kind]): Promise<Cause[]> {
  const most = sum(concerns.map((concern) => totals[concern]));
  if (!most) return [];
  const about = { member, businessDate: date };
  const lines = await linesConcerned(tx, date, [member], concerns).orderBy('line.symbol').addOrderBy('line.id').limit(LARGEST_FEW + 1).getMany();
  if (lines.length > LARGEST_FEW) {
    const message = `More than ${LARGEST_FEW} positions of member ${member} that expire on ${date} ${many}.`;
    return [{ ...about, key: `${date} ${member}`, message, subject: 'expiry', subjectId: date }];
  }
  return lines.map((stored) => {
    const message = `${instrumentInWords(stored.line.instrument)} in ${accountInWords(stored.line.account)}: ${one(stored)}`;
    return { ...about, key: stored.id, message, subject: 'expiry-position', subjectId: stored.id };
  });
}

function oldTable({ date, member, bookDate }: Worksheet): Cause {
  const message = `The worksheet of member ${member} for ${date} rests on the table of ${bookDate}, and lacks the trades since.`;
  return { key: `${date} ${member}`, message, member, businessDate: date, subject: 'expiry', subjectId: date };
}
