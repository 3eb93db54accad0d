import { Column, Entity, PrimaryColumn } from 'typeorm';
import { CountColumn } from '../../platform/database/columns.js';

export const PAUSES = ['gone', 'retry-after'] as const;

/** How far a receiver has come in the feed. One row, however many events wait for it. */
@Entity('webhooks')
export class WebhookState {
  @PrimaryColumn('text') name!: string;
  @CountColumn() position!: number;
  @Column('integer') failures!: number;
  @Column('text', { nullable: true }) lastError!: string | null;
  @Column('timestamptz', { nullable: true }) nextAttemptAt!: Date | null;
  @Column('timestamptz', { nullable: true }) lastDeliveredAt!: Date | null;
  @Column('text', { nullable: true }) pausedBy!: (typeof PAUSES)[number] | null;
}

export const HEALTHY = { failures: 0, lastError: null, nextAttemptAt: null, pausedBy: null };

export const isDue = ({ nextAttemptAt, pausedBy }: WebhookState, now: Date): boolean =>
  pausedBy !== 'gone' && (!nextAttemptAt || nextAttemptAt <= now);
