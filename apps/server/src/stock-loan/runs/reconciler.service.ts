import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { MessageStore } from '../../inbound/dds/message-store.service.js';
import type { MessageGroup } from '../../inbound/dds/withdrawn-messages.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { DatabaseSettings } from '../../platform/database/database.settings.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { firmMembers } from '../ledger/members.js';
import { StockLoanSettings } from '../ledger/stock-loan.settings.js';
import { type Arrival, CARRIES_FORWARD } from '../queue/due-days.js';
import {
  changeResults,
  earliestArrival,
  isMoreComing,
  type MemberDay,
  noteArrivals,
  pendingDays,
  plan,
  RECONCILE,
  requestFor,
} from '../queue/queue.js';
import { putInForce, rulesOf } from '../queue/rules.js';
import { Results } from '../results/results.service.js';
import { balanceAside } from './balance-aside.js';

const SWEEP_SECONDS = 30;

/** Balances each day again whenever something that it rests on has changed. */
@Injectable()
export class Reconciler {
  private hasStarted = false;

  constructor(
    private readonly db: DataSource,
    private readonly results: Results,
    private readonly settings: StockLoanSettings,
    private readonly database: DatabaseSettings,
    private readonly days: BusinessDays,
    store: MessageStore,
    sweeps: Sweeps,
  ) {
    store.listen({
      stored: (tx, { file, changes }) => noteArrivals(tx, arrivalsOf(changes, Boolean(file.memberLimit))),
      withdrawn: (tx, { groups }) => noteArrivals(tx, arrivalsOf(groups, false)),
      wake: RECONCILE,
    });
    sweeps.define({ name: RECONCILE, schedule: [SWEEP_SECONDS], run: (signal) => this.catchUp(signal) });
  }

  /** A day that fails holds up no other. It stays pending, and the sweep's failure raises an exception. */
  private async catchUp(signal: AbortSignal): Promise<void> {
    const failures = new Map<string, Error>();
    const nameOf = ({ member, businessDate }: MemberDay) => `${businessDate} of member ${member}`;
    for (let turn = 0; !(await isMoreComing(this.db.manager)); turn++) {
      signal.throwIfAborted();
      await this.plan(signal);
      const day = (await pendingDays(this.db.manager, turn)).find((pending) => !failures.has(nameOf(pending)));
      if (!day) break;
      await this.balance(day, signal).catch((error: Error) => failures.set(nameOf(day), error));
    }
    for (const [name, cause] of failures) throw new Error(`Could not balance ${name}: ${cause.message}`, { cause });
  }

  /** The rules in force are those of the worker that started last. */
  private async plan(signal: AbortSignal): Promise<void> {
    if (this.hasStarted && !(await earliestArrival(this.db.manager))) return;
    await changeResults(
      this.db,
      async (tx) => plan(tx, !this.hasStarted && (await putInForce(tx, rulesOf(this.settings, this.days.rules)))),
      signal,
    );
    this.hasStarted = true;
  }

  private async balance(day: MemberDay, signal: AbortSignal): Promise<void> {
    const request = await requestFor(this.db.manager, day);
    if (!request) return;
    const isOurs = (await firmMembers(this.db.manager, request.rules.stockLoan)).includes(day.member);
    const outcome = isOurs ? await balanceAside(this.db, { settings: this.database, request }, signal) : undefined;
    await changeResults(this.db, (tx) => this.results.record(tx, request, outcome), signal);
  }
}

const arrivalsOf = (groups: MessageGroup[], isLimited: boolean): Arrival[] =>
  groups.flatMap(({ businessDate, type, members }) => {
    if (!businessDate || !(type in CARRIES_FORWARD)) return [];
    return { businessDate, type: isLimited && type === 'stock-loan-trade' ? 'limited-trade' : type, members };
  });
