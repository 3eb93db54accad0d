import { Injectable } from '@nestjs/common';
import { TransportError } from '#libs/files/transport';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { Connections } from '../../platform/connections/connections.service.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { conflict } from '../../platform/http/problem.js';
import { Lease } from '../../platform/jobs/lease.js';
import type { AbandonBody, SettleBody } from './batches.schemas.js';
import { Courier } from './delivery/courier.service.js';
import { look, withdraw } from './delivery/far-side.js';
import { BatchRecords, UNCLAIMED } from './records/batch-records.service.js';
import { BatchEntity, type BatchStatus, cannotHaveArrived, isDirect, PLACE } from './records/batch.entity.js';

const ALLOWED_FROM = {
  retried: ['pending', 'renaming', 'held'],
  held: ['pending', 'renaming'],
  abandoned: ['pending', 'renaming', 'held'],
  settled: ['unconfirmed'],
} satisfies Record<string, BatchStatus[]>;
type Intervention = keyof typeof ALLOWED_FROM;

interface Verdict {
  /** Why the last upload may yet arrive, or may have. */
  doubt?: string;
  /** Its temporary file was still there, and so never will. */
  isRemoved?: boolean;
}

/** What an operator can do to a batch. The caller must already be known to see it. */
@Injectable()
export class Interventions {
  constructor(
    private readonly records: BatchRecords,
    private readonly lease: Lease,
    private readonly connections: Connections,
    private readonly courier: Courier,
    private readonly days: BusinessDays,
  ) {}

  retry({ name: actor, members }: Caller, seen: BatchEntity, reason: string): Promise<BatchEntity> {
    return this.intervene(seen, 'retried', async (tx, batch) => {
      const { status, heldFor, member, businessDate } = batch;
      // A lock-out would stop every member.
      if (!members) await this.connections.allowLogin(tx, 'outbound');
      const set = {
        nextAttemptAt: null,
        ...(status === 'held' && ({ status: 'pending', failures: 0 } as const)),
        ...(heldFor === 'date-passed' && { releasedOn: this.days.current() }),
        ...(heldFor === 'name-taken' && (await this.records.nextName(tx, member, businessDate))),
      };
      return this.records.change(tx, batch, { action: 'retried', actor, reason, set });
    });
  }

  /** One that may have arrived can only become unconfirmed. */
  hold({ name: actor }: Caller, seen: BatchEntity, reason: string): Promise<BatchEntity> {
    return this.intervene(seen, 'held', (tx, batch) => {
      const set = cannotHaveArrived(batch) ? HELD : ({ status: 'unconfirmed' } as const);
      return this.records.change(tx, batch, { action: set.status, actor, reason, set: { ...set, ...UNCLAIMED } });
    });
  }

  /** One whose temporary file may be whole is given up only once that file has been removed. */
  async abandon({ name: actor }: Caller, seen: BatchEntity, { reason, requeue }: AbandonBody): Promise<BatchEntity> {
    requireStatus(seen, 'abandoned');
    if (requeue) await this.lease.transaction((tx) => requireLast(tx, seen));
    const isWithdrawn = !cannotHaveArrived(seen);
    if (isWithdrawn) {
      const { doubt = 'It is being written under its final name.', isRemoved } = isDirect(seen)
        ? {}
        : await this.ruleOutArrival(seen);
      if (!isRemoved)
        throw conflict(`Batch ${seen.id} may have reached OCC. ${doubt} Once it is unconfirmed, settle it.`);
    }
    // Its worker may have just missed the file that was removed here.
    const alsoFrom: BatchStatus[] = isWithdrawn ? ['unconfirmed'] : [];
    return this.intervene(
      seen,
      'abandoned',
      async (tx, batch) => {
        if (!cannotHaveArrived(batch) && !(isWithdrawn && batch.temporaryName === seen.temporaryName))
          throw conflict(`Batch ${batch.id} has gone further meanwhile, and is ${batch.status}.`);
        if (requeue) await requireLast(tx, batch);
        const why = `Batch ${batch.id} was abandoned: ${reason}`;
        await this.records.moveInstructions(tx, batch, {
          to: requeue ? 'queued' : 'cancelled',
          actor,
          reason: why,
          isKnown: true,
        });
        const set = { status: 'abandoned', ...UNCLAIMED } as const;
        return this.records.change(tx, batch, { action: 'abandoned', actor, reason, data: { requeue }, set });
      },
      alsoFrom,
    );
  }

  async settle({ name: actor }: Caller, seen: BatchEntity, settlement: SettleBody): Promise<BatchEntity> {
    const { outcome, reason, resend, force } = settlement;
    requireStatus(seen, 'settled');
    const { doubt, isRemoved } = outcome === 'not-sent' ? await this.ruleOutArrival(seen) : ({} as Verdict);
    if (doubt && !force) {
      throw conflict(
        `${doubt} Force this only once ${isDirect(seen) ? 'that worker has been stopped' : 'that file is gone'} and OCC has then said that it does not have ${seen.fileName}.`,
      );
    }
    return this.intervene(seen, 'settled', (tx, batch) => {
      if (batch.attempts !== seen.attempts) throw conflict(`Batch ${batch.id} has been attempted again meanwhile.`);
      if (outcome === 'sent') return this.records.markSent(tx, batch, { actor, reason });
      // A name that may hold a part is spent: a worker that wakes late could still remove what is under it.
      const isSpent = isDirect(batch) && (batch.uploadStage === 'opened' || batch.uploadStage === 'short');
      const uploadStage = isSpent ? 'opened' : 'disowned';
      const set = { ...(resend ? ({ status: 'pending' } as const) : HELD), failures: 0, uploadStage } as const;
      const data = { forcedPast: doubt, upload: isRemoved ? undefined : batch.uploadId };
      return this.records.change(tx, batch, { action: 'not-sent', actor, reason, data, set });
    });
  }

  /** Makes sure that no worker, however long it has been frozen, can still deliver the last upload. Else says why not. */
  private async ruleOutArrival(batch: BatchEntity): Promise<Verdict> {
    const { mayHaveLeftover, fileName, temporaryName, location } = batch;
    const writer =
      isDirect(batch) && batch.uploadStage === 'whole'
        ? `The worker that was writing ${fileName} has not been heard from, and could still finish it.`
        : undefined;
    const upload = `The temporary file ${temporaryName} at ${location}`;
    try {
      return await this.connections.use('outbound', async (outbound) => {
        const withdrawn = await withdraw(outbound, batch);
        if ((await look(outbound, fileName, batch)) === 'same') {
          throw conflict(`${fileName} is in the outbound folder with this batch's bytes. Settle it as sent.`);
        }
        if (withdrawn || !mayHaveLeftover) return { doubt: writer, isRemoved: withdrawn };
        const doubt =
          location === outbound.location
            ? `${upload} has gone, so it was most likely renamed and collected.`
            : `${upload} is out of reach, since the outbound URL has changed.`;
        return { doubt };
      });
    } catch (error) {
      if (!(error instanceof TransportError)) throw error;
      return { doubt: mayHaveLeftover ? `${upload} could not be removed. ${error.message}` : writer };
    }
  }

  private async intervene(
    { id, member }: BatchEntity,
    intervention: Intervention,
    change: (tx: Transaction, batch: BatchEntity) => Promise<BatchEntity>,
    alsoFrom: BatchStatus[] = [],
  ): Promise<BatchEntity> {
    const changed = await this.lease.transaction(async (tx) => {
      await this.records.lockMember(tx, member);
      const batch = await this.records.lock(tx, id);
      if (!alsoFrom.includes(batch.status)) requireStatus(batch, intervention);
      return change(tx, batch);
    });
    await this.courier.wake();
    return changed;
  }
}

const HELD = { status: 'held', heldFor: 'operator' } as const;

function requireStatus({ id, status }: BatchEntity, intervention: Intervention): void {
  const allowed: BatchStatus[] = ALLOWED_FROM[intervention];
  if (allowed.includes(status)) return;
  throw conflict(`Batch ${id} is ${status}. It can be ${intervention} only while it is ${allowed.join(' or ')}.`);
}

async function requireLast(tx: Transaction, { id, inPlaceOf, member, businessDate }: BatchEntity): Promise<void> {
  const [later] = await rows<{ id: string }>(
    tx,
    `SELECT id FROM batches WHERE member = $1 AND business_date = $2 AND ${PLACE} > $3 AND status <> 'abandoned' LIMIT 1`,
    [member, businessDate, inPlaceOf ?? id],
  );
  if (later) throw conflict(`Back in the queue, its instructions would fall behind those of batch ${later.id}.`);
}
