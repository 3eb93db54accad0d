import { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import { type Concern, type Line, type Totals, type Wish } from '#libs/occ/expiry';
import type { Book } from '../positions/position-books.js';

/** `closed`: declarations were due. `past`: the day is over, so what OCC has not reported it did not do. */
export const PHASES = ['open', 'closed', 'past'] as const;
export type Phase = (typeof PHASES)[number];

/** One member's part of an expiry's worksheet, summed up. */
@Entity('worksheets')
export class Worksheet {
  @PrimaryColumn('date') date!: string;
  @PrimaryColumn('text') member!: string;
  /** The phase and the settings that it was worked out under. */
  @Column('text') phase!: Phase;
  @Column('text') rules!: string;
  @Column('text', { nullable: true }) bookSource!: Book['source'] | null;
  @Column('date', { nullable: true }) bookDate!: string | null;
  /** OCC has reported on the expiry. */
  @Column('boolean') isReported!: boolean;
  @Column('json') totals!: Totals;
}

/** The decision is the desk's. All else is worked out from the book, the prices and the instructions. */
@Entity('worksheet_lines')
export class WorksheetLine {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('date') date!: string;
  @Column('text') member!: string;
  @Column('text') symbol!: string;
  @Column('bigint') positionKey!: string;
  @Column('text', { array: true }) concerns!: Concern[];
  @Column('json') line!: Line;
  /** What has changed its outcome since it was decided. */
  @Column('text', { nullable: true }) change!: string | null;
  @Column('text', { nullable: true }) wish!: string | null;
  /** Counts its decisions. */
  @Column('integer') version!: number;
  @Column('text', { nullable: true }) decidedBy!: string | null;
  @Column('timestamptz', { nullable: true }) decidedAt!: Date | null;
}

export const wishOf = (stored: string | null): Wish | null =>
  stored === null || stored === 'all' || stored === 'none' ? stored : Number(stored);
