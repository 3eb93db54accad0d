import { Column, Entity, PrimaryColumn } from 'typeorm';
import { CountColumn } from '../../platform/database/columns.js';
import type { Seal } from './chain.js';

@Entity('journal_seals')
export class SealEntity implements Seal {
  @PrimaryColumn('bigint', { transformer: { to: (position: unknown) => position, from: Number } })
  lastPosition!: number;
  @CountColumn() firstPosition!: number;
  @Column('bigint', { array: true }) entryIds!: string[];
  @Column('bytea') entryHashes!: Buffer;
  @Column('timestamptz') sealedAt!: Date;
  @Column('text') hash!: string;
}
