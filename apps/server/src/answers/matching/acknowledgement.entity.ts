import { Column, Entity, JoinColumn, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import type { Meaning, Outcome, Side } from '#libs/occ/reconcile';
import { DdsMessage } from '../../inbound/dds/dds-message.entity.js';

/** These need a person. */
export const OPEN_STATUSES = ['unmatched', 'ambiguous', 'conflicting'] as const;
export const ACKNOWLEDGEMENT_STATUSES = [
  'matched',
  'repeated',
  'unrelated',
  ...OPEN_STATUSES,
  'dismissed',
  'withdrawn',
] as const;
export type AcknowledgementStatus = (typeof ACKNOWLEDGEMENT_STATUSES)[number];

export const isOpen = (status?: string): boolean => OPEN_STATUSES.some((open) => open === status);

/** SQL, as the partial index has it. */
export const IS_OPEN = `status IN ('unmatched', 'ambiguous', 'conflicting')`;

/** What one of OCC's messages says to one member. A give-up between two of our members makes two. */
@Entity('acknowledgements')
export class AcknowledgementEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') status!: AcknowledgementStatus;
  @Column('text', { nullable: true }) explanation!: string | null;
  @Column('text') meaning!: Meaning;
  @Column('text', { nullable: true }) outcome!: Outcome | null;
  @Column('text') side!: Side;
  @Column('text', { nullable: true }) member!: string | null;
  @Column('date') businessDate!: string;
  @Column('bigint', { nullable: true }) instructionId!: string | null;
  @Column('bigint') messageId!: string;
  @ManyToOne(() => DdsMessage) @JoinColumn({ name: 'message_id' }) message!: DdsMessage;
  @Column('bigint') fileId!: string;
  @Column('timestamptz') receivedAt!: Date;
  @Column('text', { nullable: true }) decidedBy!: string | null;
  @Column('text', { nullable: true }) decisionReason!: string | null;
}
