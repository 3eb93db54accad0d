import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { CountColumn } from '../../platform/database/columns.js';
import type { Defaults } from './reading.js';
import type { Counts, UPLOAD_STATUSES } from './uploads.schemas.js';

@Entity('uploads')
export class Upload {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') name!: string;
  @Column('text') sha256!: string;
  @CountColumn() size!: number;
  @Column('text') status!: (typeof UPLOAD_STATUSES)[number];
  @Column('text', { array: true }) members!: string[];
  @Column('json') defaults!: Defaults;
  @Column('json') counts!: Counts;
  /** The findings and verdicts, as JSON in the archive. */
  @Column('text') verdictsSha256!: string;
  @Column('text', { nullable: true }) idempotencyKey!: string | null;
  /** Of its bytes and the options that decide what they mean, as given. */
  @Column('text', { nullable: true }) requestSha256!: string | null;
  @Column('text') uploadedBy!: string;
  @Column('timestamptz') uploadedAt!: Date;
}
