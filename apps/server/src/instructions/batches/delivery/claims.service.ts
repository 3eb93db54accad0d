import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Connections } from '../../../platform/connections/connections.service.js';
import { rows } from '../../../platform/database/sql.js';
import { Lease } from '../../../platform/jobs/lease.js';
import { log } from '../../../platform/process/log.js';
import { BatchEntity, IS_UNFINISHED, PLACE } from '../records/batch.entity.js';
import { isPaused } from '../records/pause.entity.js';

export type ClaimedBatch = BatchEntity & { claim: string };

/**
 * SQL: each member's next batch. One that waits for an operator stops those behind it on its own business date only,
 * so that a batch forgotten yesterday cannot make today's options lapse. A pause does not stop an attempt to learn
 * whether a rename went through.
 */
const NEXT_IN_LINE = `
  SELECT DISTINCT ON (member) id FROM (
    SELECT DISTINCT ON (member, business_date) id, member, status, ${PLACE} AS place FROM batches
    WHERE ${IS_UNFINISHED} ORDER BY member, business_date, place) AS first_of_date
  WHERE status = 'renaming' OR status = 'pending' AND NOT ${isPaused('first_of_date')} ORDER BY member, place`;

const TO_TIDY = `SELECT id FROM batches WHERE may_have_leftover AND status IN ('sent', 'abandoned') AND location = $3`;

const CLAIM_END = 'clock_timestamp() + make_interval(secs => $1)';

/** A claim keeps workers out of each other's way. Nothing relies on it to keep a file from arriving twice. */
@Injectable()
export class Claims {
  constructor(
    private readonly db: DataSource,
    private readonly connections: Connections,
    private readonly lease: Lease,
  ) {}

  /** Claims up to `most` of the batches that are due. */
  async take(most: number): Promise<ClaimedBatch[]> {
    const claims = await rows<{ id: string; claim: string }>(
      this.db.manager,
      `WITH due AS (
         SELECT id FROM batches WHERE id = ANY(ARRAY((${NEXT_IN_LINE}) UNION ${TO_TIDY}))
           AND status NOT IN ('held', 'unconfirmed')
           AND coalesce(greatest(claimed_until, next_attempt_at) <= clock_timestamp(), true)
         ORDER BY next_attempt_at NULLS FIRST, id LIMIT $2 FOR UPDATE SKIP LOCKED)
       UPDATE batches SET claim = gen_random_uuid(), claimed_until = ${CLAIM_END}, next_attempt_at = NULL, attempts = attempts + 1
       WHERE id IN (SELECT id FROM due) RETURNING id, claim`,
      [this.lease.seconds, most, this.connections.location('outbound')],
    );
    return claims.length ? (this.db.manager.findBy(BatchEntity, claims) as Promise<ClaimedBatch[]>) : [];
  }

  /** Renews the claim for as long as the work lasts. */
  async keep({ id, claim }: ClaimedBatch, work: () => Promise<void>): Promise<void> {
    const renewal = `UPDATE batches SET claimed_until = ${CLAIM_END}
                     WHERE id = (SELECT id FROM batches WHERE id = $2 AND claim = $3 FOR UPDATE SKIP LOCKED)`;
    const renew = () =>
      void this.db
        .query(renewal, [this.lease.seconds, id, claim])
        .catch((err: unknown) => log.warn({ err, batch: id }, 'Could not renew the claim on a batch'));
    const timer = setInterval(renew, (this.lease.seconds * 1000) / 3);
    await work().finally(() => clearInterval(timer));
  }
}
