import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { GiveUpOutcome, GiveUpTerms } from '#libs/occ/reconcile';

export const GIVE_UP_STATUSES = ['waiting', 'responded', 'claimed', 'refused', 'cancelled', 'withdrawn'] as const;

@Entity('give_ups')
export class GiveUpEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') status!: (typeof GIVE_UP_STATUSES)[number];
  @Column('text') member!: string;
  @Column('date') businessDate!: string;
  @Column('text') allocationId!: string;
  /** That of its responses. */
  @Column('bigint') matchKey!: string;
  @Column('json') terms!: GiveUpTerms;
  @Column('bigint') messageId!: string;
  /** OCC's last word on it, which stands whatever became of a response from here. */
  @Column('text', { nullable: true }) outcome!: GiveUpOutcome | null;
  @Column('date', { nullable: true }) outcomeDate!: string | null;
  @Column('text', { nullable: true }) outcomeTime!: string | null;
  @Column('bigint', { nullable: true }) responseId!: string | null;
  /** How many were built from it, so that each has an id of its own. */
  @Column('integer') responses!: number;
  @Column('timestamptz') receivedAt!: Date;
}
