import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Fill, FillStatus } from '#libs/cfe';

/** Derived from the stored reports and the settings. The other columns repeat parts of `fill`, for the indexes. */
@Entity('fills')
export class FillEntity {
  @PrimaryColumn('text') id!: string;
  /** Null where the settings do not say. */
  @Column('text', { nullable: true }) member!: string | null;
  @Column('text') status!: FillStatus;
  @Column('date') tradeDate!: string;
  @Column('text') execId!: string;
  @Column('text') side!: Fill['side'];
  @Column('timestamptz') time!: Date;
  @Column('text', { nullable: true }) account!: string | null;
  @Column('text', { nullable: true }) symbol!: string | null;
  @Column('json') fill!: Fill;
  /** A hash of the settings that it was derived with. */
  @Column('text') derivedWith!: string;
}
