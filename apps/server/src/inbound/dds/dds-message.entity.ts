import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Finding } from '#libs/base/findings';
import type { DdsRecord } from '#libs/occ/dds';
import type { MessageType } from './message-types.js';

export const MESSAGE_STATUSES = ['current', 'superseded', 'set-aside', 'withdrawn'] as const;
export type MessageStatus = (typeof MESSAGE_STATUSES)[number];

/** One version of a message. Of all versions with one identity, at most one is `current` for any member. */
@Entity('dds_messages')
export class DdsMessage {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') type!: MessageType;
  @Column('date', { nullable: true }) businessDate!: string | null;
  @Column('text') status!: MessageStatus;
  @Column('integer') version!: number;
  /** Null for a message that is set aside, as is its record. */
  @Column('text', { nullable: true }) identity!: string | null;
  /** Those that it counts for: all that it names, or those of them that its file's key was limited to. */
  @Column('text', { array: true }) members!: string[];
  /** For an adjustment, the security after it. */
  @Column('text', { nullable: true }) cusip!: string | null;
  @Column('text', { nullable: true }) symbol!: string | null;
  @Column('text', { nullable: true }) tradeId!: string | null;
  @Column('json', { nullable: true }) record!: DdsRecord | null;
  @Column('json', { nullable: true }) findings!: Finding[] | null;
  @Column('bigint') fileId!: string;
  /** Its file's path inside a zip file. */
  @Column('text', { nullable: true }) entry!: string | null;
  @Column('integer') line!: number;
  @Column('text', { select: false }) raw!: string;
}
