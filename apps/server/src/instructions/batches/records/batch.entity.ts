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

/** How far a batch's last upload may have got. */
export type UploadStage =
  /** The final name may have been made, with nothing in it. It is never opened again. */
  | 'opened'
  /** The file lacks its end, and no worker may add it. */
  | 'short'
  /** Its worker has leave to write the end. */
  | 'whole'
  /** That worker has said that it writes no more. */
  | 'ended'
  /** An operator has said that it did not arrive. */
  | 'disowned';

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
  /** Where the last upload went. */
  @Column('text', { nullable: true }) location!: string | null;
  /** That of the last upload. No other is ever renamed, and no two uploads share one. A direct upload has none. */
  @Column('text', { nullable: true }) temporaryName!: string | null;
  /** False once the temporary file is known to be gone. */
  @Column('boolean') mayHaveLeftover!: boolean;
  /** The claim under which the last upload began. */
  @Column('uuid', { nullable: true }) uploadId!: string | null;
  @Column('text', { nullable: true }) uploadStage!: UploadStage | null;
  /** The OpenPGP form that leaves in place of the FIXML, and the settings and keys that it was made with. */
  @Column('text', { nullable: true }) sealedSha256!: string | null;
  @Column('integer', { nullable: true }) sealedSize!: number | null;
  @Column('text', { nullable: true }) sealedWith!: string | null;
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

/** What is put in the outbound folder. */
export const bytesOf = ({ sha256, size, sealedSha256, sealedSize }: BatchEntity) => ({
  sha256: sealedSha256 ?? sha256,
  size: sealedSize ?? size,
});

/** Its last upload was to the final name. */
export const isDirect = ({ uploadId, temporaryName }: BatchEntity): boolean => uploadId !== null && !temporaryName;

/** Its temporary file may have all its bytes. Release 0.1.0 kept no stage, and made it whole while `pending`. */
export const mayBeWhole = ({ mayHaveLeftover, uploadStage }: BatchEntity): boolean =>
  mayHaveLeftover && (uploadStage ?? 'whole') === 'whole';

/**
 * OCC has no whole file of it, nor can any worker still make one once the batch is taken from it.
 * After `not-sent`, that rests on the operator's word.
 */
export const cannotHaveArrived = (batch: BatchEntity): boolean =>
  (batch.status === 'pending' || batch.status === 'held') && !mayBeWhole(batch);
