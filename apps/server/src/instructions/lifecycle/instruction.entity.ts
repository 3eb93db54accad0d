import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Finding } from '#libs/base/findings';
import type { Instruction, InstructionType } from '#libs/occ/instructions';
import type { Status } from './status.js';
import { type Stake } from '#libs/occ/book';

@Entity('instructions')
export class InstructionEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') status!: Status;
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('text') type!: InstructionType;
  @Column('text') member!: string;
  @Column('date') businessDate!: string;
  @Column('text', { nullable: true }) reference!: string | null;
  @Column('text', { nullable: true }) symbol!: string | null;
  @Column('json') instruction!: Instruction;
  /** Written once, on submission: what was checked and approved is what is sent. */
  @Column('text') fixml!: string;
  @Column('json') findings!: Finding[];
  /** As it was known on submission. */
  @Column('json', { nullable: true }) stake!: Stake | null;
  @Column('bigint') fingerprint!: string;
  @Column('bigint', { nullable: true }) positionKey!: string | null;
  /** What its answer is looked up by. */
  @Column('bigint') matchKey!: string;
  @Column('bigint', { nullable: true }) secondKey!: string | null;
  @Column('boolean') presumed!: boolean;
  @Column('bigint', { nullable: true }) repairOf!: string | null;
  @Column('bigint', { nullable: true }) repairedBy!: string | null;
  /** OCC accepted it, or was presumed to, and a person has said otherwise. It may have taken effect. */
  @Column('boolean') disputed!: boolean;
  /** The cancelled instruction whose reference it took over, and the other way round. */
  @Column('bigint', { nullable: true }) replaces!: string | null;
  @Column('bigint', { nullable: true }) replacedBy!: string | null;
  /** The first of the allocations that make one whole with it. */
  @Column('bigint', { nullable: true }) requestId!: string | null;
  /** Its cut-off passed while it was waiting to leave. */
  @Column('boolean') heldLate!: boolean;
  @Column('text', { nullable: true }) lateReason!: string | null;
  @Column('bigint', { nullable: true }) uploadId!: string | null;
  @Column('bigint', { nullable: true }) batchId!: string | null;
  @Column('integer', { nullable: true }) batchLine!: number | null;
  @Column('text') submittedBy!: string;
  @Column('text', { nullable: true }) onBehalfOf!: string | null;
  /** Its submitter was limited to certain members. */
  @Column('boolean') confined!: boolean;
  @Column('timestamptz') submittedAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}
