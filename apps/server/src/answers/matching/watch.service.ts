import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { DdsPulls } from '../../inbound/pull/dds-pulls.service.js';
import { Transitions } from '../../instructions/lifecycle/transitions.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import { Connections } from '../../platform/connections/connections.service.js';
import { lock, type Transaction } from '../../platform/database/sql.js';
import { thinned } from '../../platform/exceptions/crowds.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { SYSTEM } from '../../platform/journal/journal.service.js';
import { Inbox } from '../give-ups/inbox.service.js';
import { RejectRecords } from '../rejects/reject-records.service.js';
import { type AcknowledgementEntity, IS_OPEN, OPEN_STATUSES } from './acknowledgement.entity.js';
import { kinds } from './acknowledgements.exceptions.js';
import { AcknowledgementsSettings } from './acknowledgements.settings.js';
import { hindrance, type Overdue, overdue, presumable, untakenSince } from './silence.js';
import { MATCHING } from './turn.js';

const AT_ONCE = 5000;

type OpenAnswer = Pick<AcknowledgementEntity, 'id' | 'status' | 'member' | 'businessDate' | 'fileId' | 'explanation'>;

/** Deals with silence, and keeps the exceptions of answers, rejects and give-ups true to the rows. */
@Injectable()
export class Watch {
  private readonly rules: AcknowledgementsSettings['acknowledgements'];

  constructor(
    private readonly db: DataSource,
    private readonly exceptions: ExceptionsService,
    private readonly transitions: Transitions,
    private readonly pulls: DdsPulls,
    private readonly connections: Connections,
    private readonly rejects: RejectRecords,
    private readonly inbox: Inbox,
    private readonly clock: Clock,
    settings: AcknowledgementsSettings,
  ) {
    this.rules = settings.acknowledgements;
  }

  async presume(stopping: AbortSignal): Promise<void> {
    const { silenceMeansAccepted: types, answerMinutes } = this.rules;
    const listenedUntil = types.length && (await this.listenedUntil());
    if (!listenedUntil) return;
    const reason = `Presumed accepted: OCC sent no reject within ${answerMinutes} minutes.`;
    const presumeSome = async (tx: Transaction) => {
      await lock(tx, MATCHING);
      if (await hindrance(tx)) return [];
      const silent = await presumable(tx, types, before(listenedUntil, answerMinutes), AT_ONCE);
      const moves = silent.map(({ id }) => ({ id, data: { presumed: true } }));
      return this.transitions.apply(
        tx,
        { to: 'accepted', from: ['sent'], actor: SYSTEM, reason, presumed: true },
        moves,
      );
    };
    while ((await this.db.transaction(presumeSome)).length) stopping.throwIfAborted();
  }

  async look(): Promise<void> {
    await this.db.transaction(async (tx) => {
      await lock(tx, MATCHING);
      await this.lookAtAnswers(tx);
      await this.lookAtSilence(tx);
    });
    await this.rejects.look();
    await this.inbox.look();
  }

  /** Silence counts only up to the moment by which all that OCC had put out was taken. */
  private async listenedUntil(): Promise<Date | null> {
    const pulledAt = await this.pulls.lastSucceededAt();
    if (!this.pulls.isScheduled && !pulledAt) return this.clock.now();
    const untaken = await untakenSince(this.db.manager, this.connections.location('inbound'));
    return untaken ? null : pulledAt;
  }

  private async lookAtAnswers(tx: Transaction): Promise<void> {
    const open = await thinned<OpenAnswer>(
      tx,
      `SELECT id, status, member, business_date AS "businessDate", file_id AS "fileId", explanation
       FROM acknowledgements WHERE ${IS_OPEN}`,
      '"fileId", member, status',
    );
    for (const status of OPEN_STATUSES) {
      const causes = open.filter((answer) => answer.status === status).map(causeOfAnswer);
      await this.exceptions.replace(tx, kinds[`answer-${status}`], causes);
    }
  }

  private async lookAtSilence(tx: Transaction): Promise<void> {
    const { answerMinutes, contraMinutes, silenceMeansAccepted } = this.rules;
    const now = this.clock.now();
    const hindered = await hindrance(tx);
    // What is to be presumed accepted waits for one more pull, which is no reason for alarm.
    const patience = before(now, answerMinutes * (hindered ? 1 : 2));
    const silent = await overdue(tx, 'sent', before(now, answerMinutes), silenceMeansAccepted, patience);
    const lack = `no answer from OCC after ${answerMinutes} minutes.${hindered ? ` Note that ${hindered}.` : ''}`;
    await this.exceptions.replace(tx, kinds['instructions-unanswered'], silent.map(causeOfSilence(lack)));

    const waiting = await overdue(tx, 'pending-contra', before(now, contraMinutes));
    const wait = `no answer from the other firm after ${contraMinutes} minutes.`;
    await this.exceptions.replace(tx, kinds['contra-unanswered'], waiting.map(causeOfSilence(wait)));
  }
}

const before = (moment: Date, minutes: number) => new Date(moment.getTime() - minutes * 60_000);

function causeOfAnswer({
  id,
  status,
  member,
  businessDate,
  fileId,
  explanation,
  crowd,
}: OpenAnswer & { crowd: number | null }): Cause {
  const about = { member, businessDate };
  if (!crowd)
    return {
      ...about,
      key: id,
      subject: 'acknowledgement',
      subjectId: id,
      message: `Answer ${id} from OCC is ${status}. ${explanation}`,
    };
  const message = `${crowd} answers in DDS file ${fileId} are ${status}. Of the first, ${id}: ${explanation}`;
  return { ...about, key: `file ${fileId} ${member}`, subject: 'dds-file', subjectId: fileId, message };
}

const causeOfSilence =
  (lack: string) =>
  ({ batchId, member, businessDate, count, firstId }: Overdue): Cause => {
    const which =
      count > 1 ? `${count} instructions of batch ${batchId} have` : `Instruction ${firstId} of batch ${batchId} has`;
    return { key: batchId, message: `${which} ${lack}`, member, businessDate, subject: 'batch', subjectId: batchId };
  };
