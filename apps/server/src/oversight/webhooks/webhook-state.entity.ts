import { Column, Entity, PrimaryColumn } from 'typeorm';
import { CountColumn } from '../../platform/database/columns.js';

/** How far a receiver has come in the feed. One row, however many events wait for it. */
@Entity('webhooks')
export class WebhookState {
  @PrimaryColumn('text') name!: string;
  @CountColumn() position!: number;
  @Column('integer') failures!: number;
  @Column('text', { nullable: true }) lastError!: string | null;
  @Column('timestamptz', { nullable: true }) nextAttemptAt!: Date | null;
  @Column('timestamptz', { nullable: true }) lastDeliveredAt!: Date | null;
}

export const HEALTHY = { failures: 0, lastError: null, nextAttemptAt: null };

export const isDue = ({ nextAttemptAt }: WebhookState, now: Date): boolean => !nextAttemptAt || nextAttemptAt <= now;
