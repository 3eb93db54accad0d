import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { DayResult, Gap, MarkTotal, OptionalCheck } from '#libs/occ/reconcile';
import type { Totals } from './totals.js';

/** A member's business date, as it was last balanced. */
@Entity('stock_loan_days')
export class StockLoanDay {
  @PrimaryColumn('date') businessDate!: string;
  @PrimaryColumn('text') member!: string;
  /** The numbers of the last request to balance it, and of the last one answered. */
  @Column('bigint') requested!: string;
  @Column('bigint') completed!: string;
  @Column('timestamptz', { nullable: true }) reconciledAt!: Date | null;
  @Column('text') status!: DayResult['status'];
  @Column('json') gaps!: Gap[];
  @Column('text', { array: true }) reclaimedDates!: string[];
  @Column('boolean') hasOrphans!: boolean;
  @Column('boolean') booksCompared!: boolean;
  @Column('text', { array: true, nullable: true }) notChecked!: OptionalCheck[] | null;
  @Column('integer') trades!: number;
  @Column('integer') openBreaks!: number;
  @Column('integer') explainedBreaks!: number;
  @Column('json', { nullable: true }) totals!: Totals | null;
}

/** Kept apart, so that lists of days stay light. */
@Entity('stock_loan_marks')
export class DayMarks {
  @PrimaryColumn('date') businessDate!: string;
  @PrimaryColumn('text') member!: string;
  @Column('json') marks!: MarkTotal[];
}
