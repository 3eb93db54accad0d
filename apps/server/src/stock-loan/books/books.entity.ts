import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Finding } from '#libs/base/findings';
import { CountColumn } from '../../platform/database/columns.js';

export const BOOKS_STATUSES = ['current', 'replaced', 'withdrawn'] as const;

/** An upload of the firm's own positions. */
@Entity('stock_loan_books')
export class StockLoanBooks {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') name!: string;
  @Column('text') sha256!: string;
  @CountColumn() size!: number;
  @Column('text') status!: (typeof BOOKS_STATUSES)[number];
  @Column('text', { array: true }) members!: string[];
  @Column('text', { array: true }) businessDates!: string[];
  @Column('integer') lines!: number;
  @Column('json') findings!: Finding[];
  @Column('text') uploadedBy!: string;
  @Column('timestamptz') uploadedAt!: Date;
}
