import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Urgency } from './exception-kind.js';

export const EXCEPTION_STATUSES = ['open', 'dismissed', 'resolved'] as const;

@Entity('exceptions')
export class ExceptionEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') kind!: string;
  @Column('text') key!: string;
  /** A PostgreSQL enum, so that it sorts by urgency. */
  @Column('text') urgency!: Urgency;
  @Column('text') status!: (typeof EXCEPTION_STATUSES)[number];
  @Column('boolean') dismissible!: boolean;
  @Column('text') message!: string;
  @Column('text', { nullable: true }) member!: string | null;
  @Column('date', { nullable: true }) businessDate!: string | null;
  @Column('text', { nullable: true }) subject!: string | null;
  @Column('text', { nullable: true }) subjectId!: string | null;
  @Column('timestamptz') raisedAt!: Date;
  @Column('text', { nullable: true }) dismissedBy!: string | null;
  @Column('text', { nullable: true }) dismissalReason!: string | null;
  @Column('timestamptz', { nullable: true }) resolvedAt!: Date | null;
}
