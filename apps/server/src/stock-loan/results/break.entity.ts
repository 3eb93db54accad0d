import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Break, BreakKind } from '#libs/occ/reconcile';

export const BREAK_STATUSES = ['open', 'explained', 'cleared'] as const;

/** The subject of its events. */
export const BREAK = 'stock-loan-break';

@Entity('stock_loan_breaks')
export class StockLoanBreak {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('date') businessDate!: string;
  @Column('text') member!: string;
  @Column('text') kind!: BreakKind;
  @Column('text', { nullable: true }) cusip!: string | null;
  @Column('text', { nullable: true }) counterparty!: string | null;
  /** As it was last found. */
  @Column('json') detail!: Break;
  @Column('text') status!: (typeof BREAK_STATUSES)[number];
  @Column('timestamptz') openedAt!: Date;
  @Column('timestamptz', { nullable: true }) clearedAt!: Date | null;
  @Column('text', { nullable: true }) explainedBy!: string | null;
  @Column('timestamptz', { nullable: true }) explainedAt!: Date | null;
  @Column('text', { nullable: true }) explanation!: string | null;
}
