import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { addDays } from '#libs/base/calendar';
import { chunked } from '#libs/base/collections';
import { type Fill, type FillReport, relatedReports } from '#libs/cfe';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { inTurn } from '../../platform/database/in-turn.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { Journal, SYSTEM } from '../../platform/journal/journal.service.js';
import { kinds } from '../fills/fills.exceptions.js';
import { FillsSettings } from '../fills/fills.settings.js';
import { lockFills } from '../fills/holdings.js';
import { reportsNaming, sightingsFor, type StoredReport } from '../fills/reports.js';
import { causeOf, entryOf, staleReason, troubleWith, unmatchedCause } from './consequences.js';
import { Excess } from './excess.service.js';
import { changesBetween, type FillChange, storedFills, writeChanges } from './fill-rows.js';
import { foldApart } from './fold-apart.js';
import { StaleAllocations } from './stale-allocations.service.js';

/** Held by whoever stores reports or derives fills, so that each derivation sees all the reports. */
export const DERIVING = 'deriving fills';

/** How far back changed settings reach by themselves. Dropping a matured contract from the table must not disturb history. */
const RECENT_DAYS = 7;
const AT_ONCE = 2000;

/** Keeps the fills equal to what the stored reports and the settings give. */
@Injectable()
export class Derivation {
  private readonly options: FillsSettings['fills'];
  private readonly members: Map<string | undefined, string>;
  private readonly settingsHash: string;

  constructor(
    private readonly db: DataSource,
    private readonly days: BusinessDays,
    private readonly journal: Journal,
    private readonly exceptions: ExceptionsService,
    private readonly stale: StaleAllocations,
    private readonly excess: Excess,
    sweeps: Sweeps,
    { fills }: FillsSettings,
  ) {
    this.options = fills;
    this.members = new Map(Object.entries(fills.members));
    const relevant = [{ ...fills, rules: undefined }, days.rules.openDays, days.rules.closedDays];
    this.settingsHash = createHash('sha256').update(JSON.stringify(relevant)).digest('hex').slice(0, 16);
    const run = (stopping: AbortSignal) =>
      this.catchUp(`status = 'unresolved' OR trade_date >= $2`, addDays(days.current(), -RECENT_DAYS), stopping);
    sweeps.define({ name: 'fills-derive', schedule: [30], run });
  }

  /** Derives again the fills with these ExecIDs, and stops what no longer stands. The transaction holds `DERIVING`. */
  async derive(tx: Transaction, execIds: string[]): Promise<void> {
    const reasons = new Map<string, string>();
    for (const chunk of chunked(execIds, AT_ONCE)) {
      for (const change of await this.deriveChunk(tx, chunk)) {
        const reason = staleReason(change);
        if (reason) reasons.set(change.id, reason);
      }
    }
    await this.stale.withdraw(tx, reasons);
  }

  /** So that nothing is allocated by settings that have since changed, however old the fill. */
  refresh(fillIds: string[]): Promise<void> {
    return this.catchUp('id = ANY($2)', fillIds);
  }

  private async catchUp(condition: string, parameter: unknown, stopping?: AbortSignal): Promise<void> {
    const select = `SELECT exec_id AS id FROM fills WHERE derived_with <> $1 AND (${condition})`;
    const behind = await rows<{ id: string }>(this.db.manager, select, [this.settingsHash, parameter]);
    for (const chunk of chunked(behind, AT_ONCE)) {
      stopping?.throwIfAborted();
      const execIds = chunk.map(({ id }) => id);
      const deriveAndMark = async (tx: Transaction) => {
        await this.derive(tx, execIds);
        await tx.query('UPDATE fills SET derived_with = $1 WHERE exec_id = ANY($2)', [this.settingsHash, execIds]);
      };
      await inTurn(this.db, DERIVING, deriveAndMark, stopping);
    }
  }

  private async deriveChunk(tx: Transaction, wanted: string[]): Promise<FillChange[]> {
    const stored: StoredReport[][] = [];
    const reports = await relatedReports(wanted, async (ids) => {
      const found = await reportsNaming(tx, ids);
      stored.push(found);
      return found.map(({ report }) => report);
    });
    const settings = { ...this.options, calendar: this.days.calendar };
    const seen = await sightingsFor(tx, reports);
    const { fills, unmatched } = foldApart(stored.flat(), seen, settings, (fill) => this.memberOf(fill));
    const execIds = [...new Set(reports.map(({ execId }) => execId))];
    const derived = fills.map((fill) => ({ fill, member: this.memberOf(fill) }));
    const changes = changesBetween(await storedFills(tx, execIds), derived);
    await lockFills(
      tx,
      changes.filter(({ before }) => before).map(({ id }) => id),
    );
    await writeChanges(tx, changes, this.settingsHash);
    await this.journal.record(tx, SYSTEM, changes.map(entryOf));
    await this.reportTrouble(tx, changes);
    await this.reportUnmatched(tx, execIds, unmatched);
    await this.excess.check(
      tx,
      changes.map(({ id }) => id),
    );
    return changes;
  }

  private memberOf({ executingBroker }: Fill): string | null {
    return this.members.get(executingBroker) ?? this.options.member ?? null;
  }

  private async reportTrouble(tx: Transaction, changes: FillChange[]): Promise<void> {
    for (const kind of ['fill-conflict', 'fill-unresolved'] as const) {
      const troubled = ({ after }: FillChange) => troubleWith(after?.fill) === kind;
      // An exception keeps the member that it was raised for, so a fill that changes member gets a new one.
      const ended = changes.filter((change) => {
        const { before, after } = change;
        return troubleWith(before?.fill) === kind && (!troubled(change) || before?.member !== after?.member);
      });
      await this.exceptions.resolve(
        tx,
        kinds[kind],
        ended.map(({ id }) => id),
      );
      await this.exceptions.raise(tx, kinds[kind], changes.filter(troubled).map(causeOf));
    }
  }

  private async reportUnmatched(tx: Transaction, execIds: string[], unmatched: FillReport[]): Promise<void> {
    const waiting = new Set(unmatched.map(({ execId }) => execId));
    const kind = kinds['fill-report-unmatched'];
    await this.exceptions.resolve(
      tx,
      kind,
      execIds.filter((execId) => !waiting.has(execId)),
    );
    await this.exceptions.raise(tx, kind, unmatched.map(unmatchedCause));
  }
}
