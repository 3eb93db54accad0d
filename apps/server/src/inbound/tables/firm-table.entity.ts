import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { type Finding } from '#libs/base/findings';
import { CountColumn } from '../../platform/database/columns.js';

export type TableKind = 'positions' | 'prices';

/** A table of the firm's that is true of one business date. A later one takes its place, so the same bytes may come again. */
@Entity('firm_tables')
export class FirmTable {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') kind!: TableKind;
  @Column('text') name!: string;
  @Column('text') sha256!: string;
  @CountColumn() size!: number;
  @Column('date') businessDate!: string;
  /** None for prices. */
  @Column('text', { array: true }) members!: string[];
  @Column('integer') count!: number;
  @Column('json') findings!: Finding[];
  @Column('text') receivedBy!: string;
  @Column('timestamptz') receivedAt!: Date;
}
