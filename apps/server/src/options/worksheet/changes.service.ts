import { Injectable } from '@nestjs/common';
import { isExercising } from '#libs/occ/book';
import { MessageStore } from '../../inbound/dds/message-store.service.js';
import type { MessageGroup } from '../../inbound/dds/withdrawn-messages.js';
import { Candidate } from '../../instructions/intake/candidate.js';
import { Intake } from '../../instructions/intake/intake.service.js';
import { STATUSES } from '../../instructions/lifecycle/status.js';
import { type Transition, Transitions } from '../../instructions/lifecycle/transitions.service.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { lookUp, type Transaction } from '../../platform/database/sql.js';
import { Prices } from '../../prices/closes/prices.service.js';
import { BookStore } from '../positions/book-store.service.js';
import { ACTS_ON_POSITION } from '../positions/live-instructions.js';

export const WORKSHEETS = 'worksheets';

/** SQL: every part of a worksheet, also one that is only about to be made. */
const PARTS = '(SELECT date, member FROM worksheets UNION SELECT date, member FROM worksheet_changes) AS parts';

const REPORTS = ['position', 'assignment', 'position-maintenance-report'];

/**
 * Notes, in the transaction of each change, which parts of which worksheets it bears on. It takes no lock, so a
 * worksheet that is being worked out holds up neither an instruction nor a file.
 */
@Injectable()
export class WorksheetChanges {
  constructor(
    private readonly days: BusinessDays,
    books: BookStore,
    prices: Prices,
    messages: MessageStore,
    intake: Intake,
    transitions: Transitions,
  ) {
    books.listen(noteBook);
    prices.listen(noteAllFrom);
    messages.listen({
      stored: (tx, { changes }) => this.noteMessages(tx, changes),
      withdrawn: (tx, { groups }) => this.noteMessages(tx, groups),
    });
    intake.onStored(noteCandidates);
    transitions.listen(STATUSES, noteInstructions);
  }

  private async noteMessages(tx: Transaction, changes: MessageGroup[]): Promise<void> {
    const [products] = changes.flatMap(({ type, businessDate }) => (type === 'product' && businessDate) || []).sort();
    if (products) await noteAllFrom(tx, products);
    const reported = changes.flatMap(({ type, businessDate: date, members }) => {
      if (!date || !REPORTS.includes(type) || !this.days.isNear(date, this.days.dueTime('expiring-exercise'), 0))
        return [];
      return members.map((member) => ({ date, member }));
    });
    await note(tx, reported);
  }
}

const note = (tx: Transaction, parts: { date: string; member: string; symbol?: string }[]) =>
  lookUp(
    tx,
    'INSERT INTO worksheet_changes SELECT DISTINCT * FROM json_to_recordset($1) AS (date date, member text, symbol text)',
    parts,
  );

async function noteAllFrom(tx: Transaction, from: string): Promise<void> {
  await tx.query(`INSERT INTO worksheet_changes SELECT date, member FROM ${PARTS} WHERE date >= $1`, [from]);
}

async function noteBook(tx: Transaction, member: string, from: string, expiries: string[]): Promise<void> {
  await tx.query(
    `INSERT INTO worksheet_changes
     SELECT date, $1 FROM (SELECT date FROM ${PARTS} WHERE member = $1 UNION SELECT unnest($3::date[])) AS dates WHERE date >= $2`,
    [member, from, expiries],
  );
}

async function noteCandidates(tx: Transaction, candidates: Candidate[]): Promise<void> {
  const parts = new Map<string, { date: string; member: string; symbol: string }>();
  for (const candidate of candidates) {
    const { instruction, member } = candidate;
    if (!('instrument' in instruction) || !(isExercising(instruction) || 'contraAccount' in instruction)) continue;
    const part = { date: instruction.businessDate, member, symbol: instruction.instrument.symbol };
    parts.set(Object.values(part).join(), part);
  }
  await note(tx, [...parts.values()]);
}

/** A declaration shows its status. Of the others, it matters only whether they are live, and whether accepted. */
async function noteInstructions(tx: Transaction, ids: string[], { to, from = [] }: Transition): Promise<void> {
  const matters = [to, ...from].some((status) => ['accepted', 'rejected', 'cancelled'].includes(status));
  await tx.query(
    `INSERT INTO worksheet_changes SELECT DISTINCT business_date, member, symbol FROM instructions
     WHERE id = ANY($1) AND (type IN ('do-not-exercise', 'expiring-exercise') OR $2 AND ${ACTS_ON_POSITION})`,
    [ids, matters],
  );
}
