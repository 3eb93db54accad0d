import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Finding } from '#libs/base/findings';
import { CountColumn } from '../../platform/database/columns.js';
import type { FileCounts } from './counts.js';
import type { Withdrawal } from './withdrawal.js';

export const FILE_STATUSES = ['received', 'stored', 'quarantined', 'withdrawn'] as const;
export const FILE_SOURCES = ['handed-in', 'pulled'] as const;

/** A lane's files are stored one at a time, in the order received. A long report never holds up an acknowledgement or a bust. */
export const LANES = ['reports', 'acknowledgements', 'fills'] as const;
export type Lane = (typeof LANES)[number];

@Entity('dds_files')
export class InboundFile {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') name!: string;
  @Column('text') sha256!: string;
  @CountColumn() size!: number;
  @Column('text') kind!: string;
  @Column('text') lane!: Lane;
  @Column('text') source!: (typeof FILE_SOURCES)[number];
  @Column('text') status!: (typeof FILE_STATUSES)[number];
  @Column('text', { nullable: true }) reason!: string | null;
  @Column('json') counts!: FileCounts;
  @Column('json', { nullable: true }) passedOver!: Record<string, number> | null;
  @Column('json') findings!: Finding[];
  @Column('text', { array: true }) businessDates!: string[];
  /** Who may read it: see audience.ts. */
  @Column('text', { array: true }) audiences!: string[];
  /** The members that whoever handed it in was limited to. */
  @Column('text', { array: true, nullable: true }) memberLimit!: string[] | null;
  @Column('text') receivedBy!: string;
  @Column('timestamptz') receivedAt!: Date;
  @Column('timestamptz', { nullable: true }) processedAt!: Date | null;
  @Column('json', { nullable: true }) withdrawal!: Withdrawal | null;
}
