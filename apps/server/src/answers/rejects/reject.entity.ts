import { Column, Entity, JoinColumn, ManyToOne, PrimaryColumn } from 'typeorm';
import { InstructionEntity } from '../../instructions/lifecycle/instruction.entity.js';

export const REJECT_STATUSES = ['open', 'repaired', 'closed'] as const;

@Entity('rejects')
export class RejectEntity {
  /** That of its instruction. */
  @PrimaryColumn('bigint') id!: string;
  @ManyToOne(() => InstructionEntity) @JoinColumn({ name: 'id' }) original!: InstructionEntity;
  @Column('text') status!: (typeof REJECT_STATUSES)[number];
  @Column('text') member!: string;
  @Column('date') businessDate!: string;
  @Column('timestamptz') rejectedAt!: Date;
  @Column('text', { nullable: true }) settledBy!: string | null;
  @Column('timestamptz', { nullable: true }) settledAt!: Date | null;
  @Column('text', { nullable: true }) closingReason!: string | null;
}
