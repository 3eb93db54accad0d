import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { CountColumn } from '../../../platform/database/columns.js';

export const BATCH_STATUSES = ['pending', 'renaming', 'sent', 'unconfirmed', 'held', 'abandoned'] as const;
export type BatchStatus = (typeof BATCH_STATUSES)[number];

/** OCC may have the file, although the batch is not known to be sent. */
export const MAY_HAVE_ARRIVED: BatchStatus[] = ['renaming', 'unconfirmed'];

/** SQL: the batch's fate is still open. */
export const IS_UNFINISHED = `status IN ('pending', 'renaming', 'unconfirmed', 'held')`;

/** SQL: its place in its member's line. */
export const PLACE = 'coalesce(in_place_of, id)';

export const HOLDS = ['date-passed', 'name-taken', 'operator'] as const;
export type Hold = (typeof HOLDS)[number];

/** What one file is for. */
export interface MemberDay {
  member: string;
  businessDate: string;
}

@Entity('batches')
export class BatchEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') status!: BatchStatus;
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('text') member!: string;
  @Column('date') businessDate!: string;
  @Column('integer') sequence!: number;
  @Column('text') fileName!: string;
  @Column('text') sha256!: string;
  @CountColumn() size!: number;
  @Column('integer') instructionCount!: number;
  @Column('text', { nullable: true }) heldFor!: Hold | null;
  /** The first of the batches that it was made anew from, whose place in line it keeps. */
  @Column('bigint', { nullable: true }) inPlaceOf!: string | null;
  /** The business date on which an operator let it go although its own had passed. */
  @Column('date', { nullable: true }) releasedOn!: string | null;
  /** Where the temporary file was put. */
  @Column('text', { nullable: true }) location!: string | null;
  /** That of the last upload. No other is ever renamed, and no two uploads share one. */
  @Column('text', { nullable: true }) temporaryName!: string | null;
  /** False once the temporary file is known to be gone. */
  @Column('boolean') mayHaveLeftover!: boolean;
  /** The attempt that may change the batch. */
  @Column('uuid', { nullable: true }) claim!: string | null;
  /** By the database's clock, as is `nextAttemptAt`: they measure real time, and nodes' clocks differ. */
  @Column('timestamptz', { nullable: true }) claimedUntil!: Date | null;
  @Column('integer') attempts!: number;
  @Column('integer') failures!: number;
  @Column('timestamptz', { nullable: true }) nextAttemptAt!: Date | null;
  @Column('text') createdBy!: string;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz', { nullable: true }) sentAt!: Date | null;
}

/** No byte of it is at OCC, nor can any worker still put it there once the batch is taken from it. */
export const cannotHaveArrived = ({ status, mayHaveLeftover }: BatchEntity): boolean =>
  (status === 'pending' || status === 'held') && !mayHaveLeftover;
